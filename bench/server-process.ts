import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { packageFile } from "../src/base/package-files.ts";
import { sum } from "../src/base/stats.ts";
import { Client } from "./client.ts";
import { run } from "./command.ts";

const KEYS = ["first", "second"];

/** `inkgraph serve` on loopback with two keys, as a benchmark drives it. It uses Redis if `REDIS_URL` is set. */
export class ServerProcess {
  private constructor(
    private readonly child: ChildProcess,
    readonly url: string,
  ) {}

  static async start(data: string): Promise<ServerProcess> {
    const args = [
      packageFile("bin/inkgraph.js"),
      "serve",
      "--port",
      "0",
      "--data",
      data,
      "--log-level",
      "error",
      "--rate-limit",
      "0",
    ];
    const child = spawn(process.execPath, args, {
      stdio: ["ignore", "pipe", "inherit"],
      env: { ...process.env, INKGRAPH_API_KEYS: KEYS.join() },
    });
    const [greeting] = await once(child.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    return new ServerProcess(child, /http\S+/.exec(String(greeting))?.[0] ?? "");
  }

  /** The caller who holds the first key (0) or the second (1). */
  client(key: number): Client {
    return new Client(this.url, KEYS[key]);
  }

  /** The resident memory of the server and its runners together. */
  async megabytes(): Promise<number> {
    const stdout = await run("ps", ["-A", "-o", "pid=,ppid=,rss="]);
    const rows = stdout.split("\n").map((row) => row.trim().split(/\s+/).map(Number));
    return Math.round(
      sum(rows.filter(([pid, parent]) => [pid, parent].includes(this.child.pid ?? -1)).map((row) => row[2])) / 1024,
    );
  }

  async stop(signal: "SIGTERM" | "SIGKILL"): Promise<void> {
    if (this.child.kill(signal)) await once(this.child, "exit");
  }
}

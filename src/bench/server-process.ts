import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { packageFile } from "../base/package-files.ts";
import { sum } from "../base/stats.ts";
import { hasEnded, type JobState } from "../service/jobs/schema.ts";
import { run } from "./command.ts";

const POLL_MS = 500;

/** `inkgraph serve` on loopback, as a benchmark drives it. It uses Redis if `REDIS_URL` is set. */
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
      env: { ...process.env, INKGRAPH_API_KEYS: "" },
    });
    const [greeting] = await once(child.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    return new ServerProcess(child, /http\S+/.exec(String(greeting))?.[0] ?? "");
  }

  /** Starts an exam job, and gives its path. */
  async submit(files: Uint8Array[]): Promise<string> {
    const body = new FormData();
    body.set("kind", "exam");
    for (const [index, file] of files.entries()) body.append("file", new Blob([Uint8Array.from(file)]), `${index}`);
    const response = await fetch(`${this.url}/v1/jobs`, { method: "POST", body });
    if (response.status !== 202) throw new Error(`a job was refused: ${await response.text()}`);
    return response.headers.get("Location") ?? "";
  }

  async text(path: string): Promise<string> {
    return (await fetch(this.url + path)).text();
  }

  /** Waits until a job has come this far, or has ended. */
  async waitFor(job: string, progress: number, deadline: AbortSignal): Promise<JobState> {
    for (;;) {
      const state: JobState = JSON.parse(await this.text(job));
      if (hasEnded(state) || (progress < 1 && state.progress >= progress)) return state;
      await sleep(POLL_MS, null, { signal: deadline });
    }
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

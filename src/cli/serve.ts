import { once } from "node:events";
import { Command, InvalidArgumentError, Option } from "commander";
import { DEFAULT_WORKERS } from "../runtime/pool.ts";
import { isLoopback } from "../service/server/loopback.ts";
import type { Running, ServerSettings, WorkerSettings } from "../service/server/serve.ts";
import { wholeNumber } from "./engine.ts";
import { origins, trustedProxies } from "./proxy.ts";
import { visionFrom, withVisionFlags } from "./vision.ts";

interface WorkerFlags extends Pick<WorkerSettings, "data" | "workers" | "ocrModels"> {
  stall: number;
  logLevel: string;
}

interface ServeFlags
  extends WorkerFlags,
    Pick<
      ServerSettings,
      "host" | "port" | "jobs" | "rateLimit" | "maxQueued" | "maxWaiting" | "trustProxy" | "allowOrigin"
    > {
  retention: number;
  allowOpen?: boolean;
}

const DEFAULT_RETENTION_HOURS = 168;

function withWorkerFlags(command: Command): Command {
  return withVisionFlags(command)
    .option("--data <dir>", "where jobs and their results are kept", "inkgraph-data")
    .option("--workers <n>", "files read at once, each in a process of its own", wholeNumber(1, 256), DEFAULT_WORKERS)
    .option(
      "--stall <seconds>",
      "how long a file may make no progress before its process is killed",
      wholeNumber(1, 86_400),
      120,
    )
    .option("--ocr-models <dir>", "a folder of PP-OCR files to use in place of the bundled ones")
    .addOption(
      new Option("--log-level <level>", "the least that is logged")
        .choices(["debug", "info", "warn", "error", "silent"])
        .default("info"),
    );
}

export function serveCommand(): Command {
  const command = new Command("serve")
    .description("run the service and its web page")
    .option("--port <n>", "0 takes any free port", wholeNumber(0, 65_535), 3000)
    .option("--host <address>", "beyond loopback, this needs INKGRAPH_API_KEYS or --allow-open", "127.0.0.1")
    .option("--allow-open", "listen beyond loopback with no key, for anyone to use")
    .option(
      "--trust-proxy <proxies>",
      "whose X-Forwarded- headers to believe: addresses, subnets, or a number of hops",
      trustedProxies,
    )
    .option("--allow-origin <origins>", "the sites whose pages may call the server, parted by commas, or *", origins)
    .option("--retention <hours>", "how long a finished job is kept", hours, DEFAULT_RETENTION_HOURS)
    .option("--rate-limit <n>", "requests a minute for each key or address; 0 for no limit", wholeNumber(0, 1e9), 1200)
    .option("--max-queued <n>", "files that may be waiting in jobs", wholeNumber(1, 1e9), 10_000)
    .option("--max-waiting <n>", "direct requests that may be waiting for a worker", wholeNumber(0, 1e6), 32)
    .option("--no-jobs", "leave jobs to inkgraph worker (needs REDIS_URL)")
    .addHelpText(
      "after",
      "\nEnvironment:\n  INKGRAPH_API_KEYS  keys, parted by commas\n  REDIS_URL          queue jobs in Redis, and not in SQLite",
    );
  return withWorkerFlags(command).action(async (flags: ServeFlags) => {
    const keys = (process.env.INKGRAPH_API_KEYS ?? "").split(/[\s,]+/).filter(Boolean);
    if (!isLoopback(flags.host) && keys.length === 0 && !flags.allowOpen) {
      command.error(`error: anyone could use a server on "${flags.host}"; set INKGRAPH_API_KEYS, or pass --allow-open`);
    }
    if (flags.allowOrigin?.includes("*") && keys.length === 0 && !flags.allowOpen) {
      command.error("error: any web page could use this server; set INKGRAPH_API_KEYS, or pass --allow-open");
    }
    if (!flags.jobs && !process.env.REDIS_URL)
      command.error("error: --no-jobs needs REDIS_URL, or no job would ever run");
    const { startServer } = await import("../service/server/serve.ts");
    const server = await startServer({
      ...flags,
      ...(await settingsFrom(flags)),
      vision: visionFrom(command),
      retentionHours: flags.retention,
      keys,
    });
    console.log(`inkgraph is listening on ${server.url}`);
    await runUntilStopped(server);
  });
}

export function workerCommand(): Command {
  const command = new Command("worker").description(
    "take jobs from the Redis at REDIS_URL; --data is the server's folder",
  );
  return withWorkerFlags(command).action(async (flags: WorkerFlags) => {
    if (!process.env.REDIS_URL) command.error("error: set REDIS_URL to the Redis that the server uses");
    const { startWorker } = await import("../service/server/serve.ts");
    const worker = await startWorker({
      ...flags,
      ...(await settingsFrom(flags)),
      vision: visionFrom(command),
      retentionHours: DEFAULT_RETENTION_HOURS,
    });
    console.log("inkgraph is taking jobs");
    await runUntilStopped(worker);
  });
}

async function settingsFrom({
  stall,
  logLevel,
}: WorkerFlags): Promise<Pick<WorkerSettings, "stallSeconds" | "redisUrl" | "log">> {
  const { pino } = await import("pino");
  return {
    stallSeconds: stall,
    redisUrl: process.env.REDIS_URL || undefined,
    log: pino({ level: logLevel }, process.stderr),
  };
}

/** The first signal shuts down in good order; a second one ends the process at once. */
async function runUntilStopped(running: Running): Promise<void> {
  const heard = new AbortController();
  await Promise.any(["SIGINT", "SIGTERM"].map((signal) => once(process, signal, { signal: heard.signal })));
  heard.abort();
  await running.close();
  // A connection that is still trying to reach a lost Redis would keep the process alive.
  process.exit();
}

function hours(text: string): number {
  if (Number(text) > 0 && Number(text) <= 1e6) return Number(text);
  throw new InvalidArgumentError("Expected a number of hours above 0.");
}

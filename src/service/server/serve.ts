import { once, setMaxListeners } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Logger } from "pino";
import { packageFile } from "../../base/package-files.ts";
import type { VisionOptions } from "../../exam/vision/options.ts";
import { chooseOcrFolder, findOcrFiles } from "../../recognition/ocr/files.ts";
import { DataFolder } from "../jobs/data-folder.ts";
import { type JobSettings, Jobs } from "../jobs/jobs.ts";
import { Lane } from "../runners/lane.ts";
import { Access } from "./access.ts";
import { createApp, type TrustedProxies } from "./app.ts";
import { isLoopback } from "./loopback.ts";
import { createMetrics } from "./metrics.ts";
import type { Limits } from "./service.ts";
import { Sites } from "./sites.ts";

export interface WorkerSettings extends JobSettings {
  data: string;
  /** How many files are read at once, each in a process of its own. */
  workers: number;
  stallSeconds: number;
  ocrModels?: string;
  /** Without its key, which would show in the list of processes. Runners take that from the environment. */
  vision?: Omit<VisionOptions, "key">;
  /** The module that those processes run, where it is not the usual one. */
  runnerEntry?: string;
  log: Logger;
}

export interface ServerSettings extends WorkerSettings, Limits {
  host: string;
  port: number;
  keys: string[];
  trustProxy?: TrustedProxies;
  /** The origins whose pages may call the server. */
  allowOrigin?: string[];
  /** Whether this process works on jobs itself, or leaves them to `inkgraph worker`. */
  jobs: boolean;
}

export interface Running {
  /** Finishes or puts back the work in hand, and frees everything. */
  close(): Promise<void>;
}

/** How long requests that are under way get to finish at shutdown. */
const GRACE_MS = 25_000;
/** Two, so that one slow request holds nobody up. The second starts only when the first is busy. */
const QUICK_RUNNERS = 2;

function createLane(size: number, { runnerEntry, ocrModels, vision, stallSeconds }: WorkerSettings): Lane {
  // Fail now, and not in every runner.
  findOcrFiles(chooseOcrFolder(ocrModels));
  const entry = runnerEntry ?? packageFile("dist/service/runners/main.js");
  return new Lane(size, { entry, engine: { workers: 1, ocrModels, vision }, stallSeconds });
}

export async function startWorker(settings: WorkerSettings): Promise<Running> {
  const lane = createLane(settings.workers, settings);
  const jobs = await Jobs.open(new DataFolder(settings.data), settings, settings.log);
  jobs.startWorking(lane);
  return { close: () => jobs.close().finally(() => lane.close()) };
}

export async function startServer(settings: ServerSettings): Promise<Running & { url: string }> {
  const { host, port, keys, log } = settings;
  const [slowLane, quickLane] = [createLane(settings.workers, settings), createLane(QUICK_RUNNERS, settings)];
  const data = new DataFolder(settings.data);
  const jobs = await Jobs.open(data, settings, log);
  const metrics = createMetrics(jobs.queue, { slow: slowLane, quick: quickLane });
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const [access, sites] = [new Access(keys), new Sites(settings.allowOrigin ?? [], isLoopback(host))];
  const service = {
    data,
    jobs,
    slowLane,
    quickLane,
    access,
    sites,
    metrics,
    log,
    limits: settings,
    stopping: stopping.signal,
  };
  const server = createServer(createApp(service, settings.trustProxy));

  async function close(): Promise<void> {
    stopping.abort();
    await Promise.all([drain(server), jobs.close()]);
    slowLane.close();
    quickLane.close();
  }

  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    await jobs.close();
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    throw isTaken ? new Error(`port ${port} is in use; choose another with --port`, { cause: error }) : error;
  }
  jobs.startSweeping();
  if (settings.jobs) jobs.startWorking(slowLane, (kind, outcome) => metrics.files.inc({ kind, outcome }));
  return { url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`, close };
}

async function drain(server: Server): Promise<void> {
  const closingIdle = setInterval(() => server.closeIdleConnections(), 100);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await once(server.close(), "close");
  clearInterval(closingIdle);
  clearTimeout(deadline);
}

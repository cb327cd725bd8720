import type { Logger } from "pino";
import type { DataFolder } from "../jobs/data-folder.ts";
import type { Jobs } from "../jobs/jobs.ts";
import type { Lane } from "../runners/lane.ts";
import type { Access } from "./access.ts";
import type { Metrics } from "./metrics.ts";
import type { Sites } from "./sites.ts";

/** What the routes work with. */
export interface Service {
  data: DataFolder;
  jobs: Jobs;
  /** For whole pages and sets, which take seconds. */
  slowLane: Lane;
  /** For formulas and previews, which must never wait behind a page. */
  quickLane: Lane;
  access: Access;
  sites: Sites;
  metrics: Metrics;
  log: Logger;
  limits: Limits;
  /** Aborts when the server begins to shut down. */
  stopping: AbortSignal;
}

export interface Limits {
  /** Requests that make work, for each key (or address, without keys) and minute. 0 for no limit. */
  rateLimit: number;
  /** Files that may be waiting in jobs. */
  maxQueued: number;
  /** Requests that may be waiting for a lane. */
  maxWaiting: number;
}

import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Queue } from "../jobs/queue.ts";
import type { Lane } from "../runners/lane.ts";

export interface Metrics {
  registry: Registry;
  requests: Histogram<"method" | "route" | "status">;
  files: Counter<"kind" | "outcome">;
}

export function createMetrics(queue: Queue, lanes: Record<string, Lane>): Metrics {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  new Gauge({
    name: "inkgraph_queued_files",
    help: "Files of jobs that are waiting or being read; NaN if the queue cannot be reached",
    registers,
    async collect() {
      this.set(await queue.size().catch(() => Number.NaN));
    },
  });
  new Gauge({
    name: "inkgraph_lane_tasks",
    help: "Tasks that are running or waiting on this server",
    labelNames: ["lane"],
    registers,
    collect() {
      for (const [lane, { load }] of Object.entries(lanes)) this.set({ lane }, load);
    },
  });
  return {
    registry,
    requests: new Histogram({
      name: "inkgraph_request_seconds",
      help: "The time to answer a request",
      labelNames: ["method", "route", "status"],
      buckets: [0.01, 0.05, 0.1, 0.5, 1, 2.5, 5, 10, 30, 120],
      registers,
    }),
    files: new Counter({
      name: "inkgraph_files_total",
      help: "Files of jobs that this server finished",
      labelNames: ["kind", "outcome"],
      registers,
    }),
  };
}

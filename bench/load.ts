import { setMaxListeners } from "node:events";
import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { packageFile } from "../src/base/package-files.ts";
import { median, quantile } from "../src/base/stats.ts";
import type { Client } from "./client.ts";
import { benchOvertaking } from "./overtaking.ts";
import { pagesIn } from "./pages.ts";
import { withScratchFolder } from "./scratch.ts";
import { ServerProcess } from "./server-process.ts";

const CLIENTS = 20;
const DEADLINE_MS = 30 * 60_000;

/** Many clients with two keys upload pages, half as jobs and half directly, while health, strokes and memory are watched. */
export async function benchLoad(folder: string = packageFile("fixtures/exam"), uploads = 200): Promise<void> {
  const files = await Promise.all((await pagesIn(folder)).map((path) => readFile(path)));
  const strokes = await readFile(packageFile("fixtures/math/root.json"), "utf8");
  await withScratchFolder(async (data) => {
    const server = await ServerProcess.start(data);
    const finished = new AbortController();
    try {
      const readStrokes = () => timed(server.client(1), "/v1/math", { method: "POST", body: strokes });
      await readStrokes();
      const watching = Promise.all([
        sampled(() => timed(server.client(1), "/healthz"), 100, finished.signal),
        sampled(readStrokes, 1000, finished.signal),
        sampled(() => server.megabytes(), 2000, finished.signal),
      ]);
      const start = performance.now();
      const read = await uploadAll(server, files, uploads);
      const seconds = (performance.now() - start) / 1000;
      finished.abort();
      const [health, math, memory] = await watching;

      const spread = (ms: number[]) =>
        `median ${median(ms).toFixed(0)} ms, 99th percentile ${quantile(ms, 0.99).toFixed(0)} ms`;
      const quarters = [0, 1, 2, 3].map((i) =>
        Math.max(...memory.slice((i * memory.length) / 4, ((i + 1) * memory.length) / 4)),
      );
      console.log(`${CLIENTS} clients with two keys: ${read} of ${uploads} uploads read, in ${seconds.toFixed(0)} s`);
      console.log(`/healthz: ${spread(health)}\nstrokes: ${spread(math)}`);
      console.log(`peak memory in each quarter of the run: ${quarters.join(", ")} MB`);
      if (read < uploads) process.exitCode = 1;
      await benchOvertaking(server);
    } finally {
      finished.abort();
      await server.stop("SIGTERM");
    }
  });
}

/** How many uploads came back with questions. */
async function uploadAll(server: ServerProcess, files: Uint8Array[], uploads: number): Promise<number> {
  const deadline = AbortSignal.timeout(DEADLINE_MS);
  setMaxListeners(0, deadline);
  const directly = async (client: Client, file: Uint8Array) =>
    client.text("/v1/exam", { method: "POST", body: Uint8Array.from(file), signal: deadline });
  const asJob = async (client: Client, file: Uint8Array) => {
    const job = await client.submit([file]);
    await client.waitFor(job, 1, deadline);
    return client.text(`${job}/files/0`);
  };
  let [sent, read] = [0, 0];
  const keepSending = async (client: Client) => {
    for (let upload = sent++; upload < uploads; upload = sent++) {
      const answer = await (upload % 2 === 0 ? asJob : directly)(client, files[upload % files.length]);
      if (JSON.parse(answer).questions?.length > 0) read++;
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, (_, at) => keepSending(server.client(Math.floor(at / 2) % 2))));
  return read;
}

async function timed(client: Client, path: string, request?: RequestInit): Promise<number> {
  const start = performance.now();
  const response = await client.fetch(path, request);
  await response.arrayBuffer();
  return response.ok ? performance.now() - start : Infinity;
}

async function sampled(measure: () => Promise<number>, everyMs: number, until: AbortSignal): Promise<number[]> {
  const samples: number[] = [];
  while (!until.aborted) {
    samples.push(await measure().catch(() => Infinity));
    await sleep(everyMs);
  }
  return samples;
}

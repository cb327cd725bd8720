// The entry point of a thread that makes samples and writes their files.
import { on } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import sharp from "sharp";
import { InputError, messageOf } from "../../base/errors.ts";
import { WorkerPool } from "../../runtime/pool.ts";
import { type Job, type Run, SampleMaker } from "./samples.ts";
import type { Reply } from "./threads.ts";

const run: Run = workerData;
const pool = new WorkerPool(1);
const maker = new SampleMaker((path) => pool.model(path), run);

// A page's pixels lie outside the heap, so V8 would let several pages' worth pile up before collecting them.
setFlagsFromString("--expose-gc");
const collectGarbage: () => void = runInNewContext("gc");
// No picture is ever used twice.
sharp.cache(false);

async function answer(batch: Job[]): Promise<Reply> {
  try {
    const samples = await maker.make(batch);
    for (const [, path, content] of samples.flatMap(({ files }) => files)) {
      mkdirSync(dirname(join(run.settings.out, path)), { recursive: true });
      writeFileSync(join(run.settings.out, path), content);
    }
    return { records: samples.map(({ record }) => record) };
  } catch (error) {
    return { message: messageOf(error), code: error instanceof InputError ? error.code : undefined };
  }
}

// Batches are answered one at a time, in the order in which they came.
for await (const [batch] of on(parentPort as MessagePort, "message")) {
  if (batch === "close") break;
  parentPort?.postMessage(await answer(batch));
  if (run.settings.kind === "exam") collectGarbage();
}
await pool.close();

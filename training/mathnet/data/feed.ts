/** Writes training examples to standard output, for the PyTorch trainer that starts this program. */
import { pipeline } from "node:stream/promises";
import { parseArgs } from "node:util";
import sharp from "sharp";
import { Random } from "../../../src/base/random.ts";
import { MODIFIER_COUNT } from "../../../src/latex/symbol-tokens.ts";
import { RELATIONS } from "../../../src/latex/tree.ts";
import { PATCH_SIDE, POINTS_PER_STROKE } from "../../../src/recognition/formula/features.ts";
import { WorkerPool } from "../../../src/runtime/pool.ts";
import { TrainingSet } from "./training-set.ts";

const { values } = parseArgs({
  options: {
    data: { type: "string", default: "." },
    seed: { type: "string", default: "0" },
    "held-out": { type: "boolean", default: false },
  },
});

// A photo is too small to be worth sharing among threads.
sharp.concurrency(1);
const pool = new WorkerPool(1);
const set = new TrainingSet(values.data, (path) => pool.model(path));
const random = new Random(Number(values.seed));
const layout = {
  labels: set.labels,
  relations: RELATIONS,
  modifier_count: MODIFIER_COUNT,
  points_per_stroke: POINTS_PER_STROKE,
  patch_side: PATCH_SIDE,
};

async function* feed(): AsyncGenerator<string | Buffer> {
  yield `${JSON.stringify(layout)}\n`;
  yield* values["held-out"] ? set.heldOutExamples(random) : set.examples(random);
}

try {
  // This waits while the pipe is full, so examples are made no faster than they are used.
  await pipeline(feed, process.stdout);
} catch (error) {
  // The trainer closes the pipe when it has had enough.
  if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
}
await pool.close();

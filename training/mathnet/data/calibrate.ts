/** Fits a model's confidence on the writers held out of its training: `node calibrate.js DATA MODEL`. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../../src/base/random.ts";
import { mathTokens, percent } from "../../../src/eval/canon.ts";
import { writeLatex } from "../../../src/latex/write.ts";
import { confidenceOf, type Evidence } from "../../../src/recognition/formula/confidence.ts";
import { CALIBRATION_FILE } from "../../../src/recognition/formula/model-folder.ts";
import { mathOptionsSchema } from "../../../src/recognition/formula/options.ts";
import { StrokeReader } from "../../../src/recognition/formula/stroke-reader.ts";
import { WorkerPool } from "../../../src/runtime/pool.ts";
import { fitCalibration } from "./calibration.ts";
import { TrainingSet } from "./training-set.ts";

const [data, model] = process.argv.slice(2);
if (!model) {
  console.error("Usage: calibrate.js DATA MODEL");
  process.exit(2);
}

const pool = new WorkerPool(1);
const recogniser = new StrokeReader(mathOptionsSchema.parse({ model }));
const outcomes: { evidence: Evidence; isExact: boolean }[] = [];
const load = (path: string) => pool.model(path);
for await (const { latex, ink } of new TrainingSet(data, load).heldOutInk(new Random(0))) {
  if (ink.strokes.length === 0) continue;
  const reading = await recogniser.read(ink, load);
  outcomes.push({
    evidence: reading.evidence,
    isExact: mathTokens(writeLatex(reading.tree)).join() === mathTokens(latex).join(),
  });
}
await pool.close();
if (outcomes.length === 0) {
  console.error(`Confidence is left uncalibrated: ${data} has too few named writers for any to be held out`);
  process.exit(0);
}

const calibration = fitCalibration(outcomes);
writeFileSync(join(model, CALIBRATION_FILE), `${JSON.stringify(calibration)}\n`);
const exact = (some: typeof outcomes) => percent(some.filter(({ isExact }) => isExact).length, some.length);
const confident = outcomes.filter(({ evidence }) => confidenceOf(evidence, calibration) >= 0.9);
console.log(
  JSON.stringify({
    readings: outcomes.length,
    exact_pen: exact(outcomes.filter(({ evidence }) => !evidence.traced)),
    exact_traced: exact(outcomes.filter(({ evidence }) => evidence.traced)),
    confident_share: percent(confident.length, outcomes.length),
    confident_exact: exact(confident),
  }),
);

// Writes what the pixel reader's trainer reads: `node make-samples.js DATA OUT KIND [COUNT] [SEED]`. See docs/training.md.
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../../src/base/random.ts";
import { RELATIONS } from "../../../src/latex/tree.ts";
import { STYLES } from "../../../src/recognition/formula/pixels/styles.ts";
import { findOcrFiles } from "../../../src/recognition/ocr/files.ts";
import { rewritten } from "../../../src/runtime/paddle/rewrite.ts";
import { WorkerPool } from "../../../src/runtime/pool.ts";
import { TrainingSet } from "../../mathnet/data/training-set.ts";
import { writeColumnSum } from "./column-sums.ts";
import { drawScene } from "./handwritten.ts";
import { LABELS } from "./labels.ts";
import { FormulaPrinter } from "./printed.ts";
import { readLineLabels, realLines } from "./real-lines.ts";
import { encodeSample, type Sample } from "./sample.ts";

const COLUMN_SUMS = 0.015;

const [data, out, kind, count = "10000", seed = "1"] = process.argv.slice(2);
const random = new Random(Number(seed));
const pool = new WorkerPool(1);

async function* repeat(make: () => Promise<Sample>): AsyncGenerator<Sample> {
  for (let made = 0; made < Number(count); made++) yield await make();
}

function handwritten(source: "photo" | "drawing"): AsyncGenerator<Sample> {
  const set = new TrainingSet(data, (path) => pool.model(path));
  return repeat(async () => {
    const isSum = random.chance(COLUMN_SUMS);
    const scene = isSum ? writeColumnSum(await set.writer.person("pupil", random), random) : set.scene(source, random);
    return drawScene(await scene, random);
  });
}

function printed(isOnPaper: boolean): AsyncGenerator<Sample> {
  const printer = new FormulaPrinter(data);
  return repeat(() => (isOnPaper ? printer.printAsOnPaper(random) : printer.print(random)));
}

const MAKERS: Record<string, () => AsyncGenerator<Sample>> = {
  school: () => handwritten("photo"),
  tablet: () => handwritten("drawing"),
  print: () => printed(false),
  paper: () => printed(true),
  lines: () => realLines(data, readLineLabels()),
};
if (!MAKERS[kind]) throw new Error(`the kind of samples must be one of ${Object.keys(MAKERS).join(", ")}`);

mkdirSync(out, { recursive: true });
writeFileSync(
  join(out, "vocabulary.json"),
  JSON.stringify({ version: 1, labels: LABELS, styles: STYLES, relations: RELATIONS }),
);
writeFileSync(join(out, "text-features.onnx"), rewritten(readFileSync(findOcrFiles().recogniser), true));
const file = join(out, `${kind}-${seed}.jsonl`);
writeFileSync(file, "");
for await (const sample of MAKERS[kind]()) {
  if (sample.labels.every((label) => LABELS.includes(label))) appendFileSync(file, encodeSample(sample));
}
await pool.close();

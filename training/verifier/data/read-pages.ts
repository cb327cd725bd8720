// Reads the labelled pages, with no repairs, and keeps their graphs. Those that are there already are passed over.
// node build/training/verifier/data/read-pages.js DATA OUT [FORM...]
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../../../src/base/package-files.ts";
import { saveDocument } from "../../../src/document/storage.ts";
import { type Raster, toSharp } from "../../../src/image/raster.ts";
import { Inkgraph } from "../../../src/index.ts";
import { openPages } from "../../../src/input/pages.ts";
import { randomFor } from "../../../src/synth/seeds.ts";
import { makeNoteSamples } from "../../pagenet/data/real-handwriting.ts";
import { formsOf, graphName, type LabelledPage, readLabels } from "./labels.ts";
import { wornPhoto } from "./wear.ts";

const CROPS_A_PAGE = 10;

const [data, out, ...wanted] = process.argv.slice(2);
const exam = JSON.parse(readFileSync(packageFile("pipelines/exam.json"), "utf8"));
// The verifier does not look at what the handwriting says.
exam.stages = exam.stages.filter(({ use }: { use: string }) => !use.endsWith("-writing"));
exam.stages.at(-1).options = { repair: false };
const engine = new Inkgraph({ workers: 1, pipelines: { exam } });

const crops: Raster[] = [];
for (const file of readdirSync(join(data, "handwritten-pages")).filter((name) => name.startsWith("pupil-"))) {
  const samples = await makeNoteSamples(join(data, "handwritten-pages", file), CROPS_A_PAGE, randomFor(file));
  crops.push(...samples.map(({ layers }): Raster => ({ ...layers[0], channels: 1 })));
}

async function readingOf({ file, page = 1 }: LabelledPage, form: string) {
  if (form === "photo" || form === "pdf") return engine.exam(join(data, file), { pages: String(page) });
  const source = await openPages(readFileSync(join(data, file)));
  const { pixels } = await source.read(page - 1);
  source.close();
  const random = randomFor(file, page, form);
  const scan = toSharp(pixels).resize(Math.round(pixels.width * random.between(0.6, 1)));
  return engine.exam(
    await (form === "scan" ? scan.jpeg({ quality: 85 }).toBuffer() : wornPhoto(pixels, crops, random)),
  );
}

mkdirSync(out, { recursive: true });
for (const labelled of readLabels())
  for (const form of formsOf(labelled).filter((one) => wanted.length === 0 || wanted.includes(one))) {
    const path = join(out, graphName(labelled, form));
    if (!existsSync(path))
      writeFileSync(path, saveDocument((await readingOf(labelled, form)).document, { isLean: true }));
  }
await engine.close();

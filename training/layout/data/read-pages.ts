// Reads real pages as far as their lines and drawings, which are all that the layout model sees.
// node build/training/layout/data/read-pages.js TRAIN OUT
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { join, parse } from "node:path";
import { saveDocument } from "../../../src/document/storage.ts";
import { toSharp } from "../../../src/image/raster.ts";
import type { PageImage } from "../../../src/input/page-image.ts";
import { openPages } from "../../../src/input/pages.ts";
import { planPipeline } from "../../../src/pipeline/plan.ts";
import { runPipeline } from "../../../src/pipeline/run.ts";
import type { PageStage } from "../../../src/pipeline/stage.ts";
import { WordsReader } from "../../../src/recognition/words/words-reader.ts";
import { WorkerPool } from "../../../src/runtime/pool.ts";
import { examStages } from "../../../src/stages/exam/index.ts";

const STAGES = ["rectify", "separate-ink", "read-text", "find-figures", "keep-sheet"];

const keepSheet: PageStage = {
  scope: "page",
  needs: ["sheet"],
  adds: ["picture"],
  async run({ document, page, layers }) {
    const { photo, textHeight } = layers.get("sheet");
    const jpeg = await toSharp(photo).jpeg().toBuffer();
    document.add("sheet", { page: page.page, box: page.box, confidence: 1, jpeg, textHeight }, page);
  },
};

/** Second pages are the most varied. First pages are often covers, so only half of them are taken. */
const isWanted = (paper: number, index: number, count: number): boolean =>
  [count === 1 || paper % 2 === 0, true, paper % 3 === 0][index] ?? false;

const [train, out] = process.argv.slice(2);
const pool = new WorkerPool(1);
const plan = planPipeline(
  { version: 1, given: ["image"], stages: STAGES.map((use) => ({ use })) },
  { ...examStages(new WordsReader()), "keep-sheet": () => keepSheet },
);

async function graphOf(image: PageImage): Promise<Uint8Array> {
  const read = async () => ({ box: [0, 0, image.width, image.height] as [0, 0, number, number], layers: { image } });
  return saveDocument(await runPipeline(plan, { count: 1, read }, pool));
}

await mkdir(out, { recursive: true });
for (const set of ["papers", "photos"]) {
  const files = (await readdir(join(train, set))).filter((file) => /\.(?:pdf|jpg)$/.test(file)).sort();
  for (const [number, file] of files.entries()) {
    const source = await openPages(await readFile(join(train, set, file)));
    for (let index = 0; index < source.count; index++) {
      const path = join(out, `${parse(file).name}-${index + 1}.graph`);
      if (isWanted(number, index, source.count) && !existsSync(path))
        await writeFile(path, await graphOf(await source.read(index)));
    }
    source.close();
  }
}
await pool.close();

// Writes a shard of real pages and real handwriting: `node make-real-samples.js DATA ALIGNED OUT`.
// ALIGNED is the file that `pixelnet.align` writes.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { openPages } from "../../../src/input/pages.ts";
import { createPageNetwork } from "../../../src/recognition/glyphs/network.ts";
import { createOcr } from "../../../src/recognition/ocr/engine.ts";
import { findOcrFiles } from "../../../src/recognition/ocr/files.ts";
import { WorkerPool } from "../../../src/runtime/pool.ts";
import { randomFor } from "../../../src/synth/seeds.ts";
import { isHeldOut } from "../../pixelnet/data/real-lines.ts";
import { isHeldOutPaper } from "./held-out.ts";
import { makePaperSample } from "./papers.ts";
import { type AlignedLine, makeLineSample, makeNoteSamples } from "./real-handwriting.ts";
import { openShard } from "./shard.ts";

const [CROPS_A_PAGE, SIZES_A_LINE, PAGES_A_PAPER] = [70, 2, 2];

const [data, aligned, out] = process.argv.slice(2);
const [add, random] = [openShard(out, "real"), randomFor("real")];
const filesIn = (folder: string, pattern: RegExp) =>
  readdirSync(join(data, folder)).filter((file) => pattern.test(file));

for (const file of filesIn("handwritten-pages", /^pupil-/))
  add(await makeNoteSamples(join(data, "handwritten-pages", file), CROPS_A_PAGE, random));

for (const text of readFileSync(aligned, "utf8").trim().split("\n")) {
  const line: AlignedLine = JSON.parse(text);
  if (line.styles[0] !== "handwritten" || isHeldOut(line.source.page)) continue;
  if (line.edges.some(([, , relation]) => relation === "line_start")) continue;
  for (let size = 0; size < SIZES_A_LINE; size++) add([await makeLineSample(line, random)]);
}

const pool = new WorkerPool(1);
const load = (path: string) => pool.model(path);
const readers = { pageNetwork: createPageNetwork(load), recognise: createOcr(findOcrFiles(), load).recognise };
for (const file of filesIn("papers", /\.pdf$/).filter((name) => !isHeldOutPaper(name))) {
  const source = await openPages(readFileSync(join(data, "papers", file)));
  // First pages are often covers.
  for (let index = Math.max(0, source.count - PAGES_A_PAPER); index < source.count; index++) {
    const sample = await makePaperSample(await source.read(index), readers, random);
    if (sample) add([sample]);
  }
  source.close();
}
await pool.close();

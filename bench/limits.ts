import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import sharp from "sharp";
import { packageFile } from "../src/base/package-files.ts";
import { median } from "../src/base/stats.ts";
import { Inkgraph } from "../src/engine/inkgraph.ts";
import { heightOf } from "../src/image/geometry.ts";
import { boundsOf, mapPoints } from "../src/ink/strokes.ts";
import { parseStrokeJson } from "../src/input/stroke-json.ts";
import { measureInkgraph, timed } from "./command.ts";
import { longPdf } from "./pages.ts";
import { withScratchFolder } from "./scratch.ts";

const PHOTO_PIXELS = 48e6;
const PAGES = [20, 200];
const LINES = [10, 100];
const REPEATS = 7;

const CASES: Record<string, (scratch: string) => Promise<void>> = { cold, strokes, photo, pdf };

/** Start-up, and how time and memory grow with the input. `names` chooses among the cases. */
export async function benchLimits(...names: string[]): Promise<void> {
  for (const name of names.length > 0 ? names : Object.keys(CASES)) {
    if (!Object.hasOwn(CASES, name)) throw new Error(`${name} is none of ${Object.keys(CASES).join(", ")}`);
    await withScratchFolder(CASES[name]);
  }
}

async function cold(): Promise<void> {
  for (const name of ["square.inkml", "fraction.png"]) {
    const seconds = await medianSeconds(() => measureInkgraph(["math", packageFile(`fixtures/math/${name}`)]));
    console.log(`${name} from a cold command: ${seconds.toFixed(2)} s`);
  }
}

/** Warm, so that start-up does not flatter the ratio. */
async function strokes(): Promise<void> {
  const text = await readFile(packageFile("fixtures/math/root.json"), "utf8");
  const line = parseStrokeJson(text).map(({ points }) => points);
  const linePitch = 2 * heightOf(boundsOf(line));
  const engine = new Inkgraph();
  for (const count of LINES) {
    const lines = Array.from({ length: count }, (_, row) => mapPoints(line, (x, y) => [x, y + row * linePitch]));
    const seconds = await medianSeconds(() => engine.math({ strokes: lines.flat() }));
    console.log(`${count} lines, ${count * line.length} strokes: ${seconds.toFixed(2)} s`);
  }
  await engine.close();
}

async function photo(scratch: string): Promise<void> {
  const [page, path] = [sharp(packageFile("fixtures/exam/chinese.png")), join(scratch, "photo.jpg")];
  const { width, height } = await page.metadata();
  await page.resize(Math.ceil(width * Math.sqrt(PHOTO_PIXELS / (width * height)))).toFile(path);
  await reportExam(`a photo of ${PHOTO_PIXELS / 1e6} megapixels`, path);
}

async function pdf(scratch: string): Promise<void> {
  for (const count of PAGES) {
    const path = join(scratch, `${count}.pdf`);
    await writeFile(path, await longPdf(count));
    await reportExam(`a PDF of ${count} pages`, path);
  }
}

async function reportExam(subject: string, path: string): Promise<void> {
  const { seconds, megabytes } = await measureInkgraph(["exam", path]);
  console.log(`${subject}: ${seconds.toFixed(1)} s, ${megabytes} MB at the peak`);
}

async function medianSeconds(work: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  while (times.length < REPEATS) times.push((await timed(work)).seconds);
  return median(times);
}

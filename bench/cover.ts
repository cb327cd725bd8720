import sharp from "sharp";
import { Inkgraph } from "../src/engine/inkgraph.ts";
import type { Question } from "../src/export/exam-schema.ts";
import { type Box, centreOf, heightOf, pixelBox, sharedArea, widthOf } from "../src/image/geometry.ts";
import { levelAt } from "../src/image/light.ts";
import { createRaster, crop, fromSharp, type Raster, toSharp } from "../src/image/raster.ts";
import { pagesIn } from "./pages.ts";

/** Undefined stands for the colour of the paper itself, which is the hardest to see. */
const COLOURS = {
  yellow: [250, 235, 120],
  white: [255, 255, 255],
  black: [20, 20, 20],
  grey: [128, 128, 128],
  paper: undefined,
};
const HALVES = ["right", "bottom", "left", "top"] as const;

/** Covers half of one `ok` question on each page of a folder, and counts those that lose their `ok`. */
export async function benchCover(folder?: string): Promise<void> {
  if (!folder) throw new Error("expected a folder of pages");
  const engine = new Inkgraph();
  let [covered, lost] = [0, 0];
  for (const path of await pagesIn(folder)) {
    const vouched = (await engine.exam(path)).result.questions.filter(({ status }) => status === "ok");
    if (vouched.length === 0) continue;
    const [question, half] = [vouched[covered % vouched.length], HALVES[covered % HALVES.length]];
    const [name, colour] = Object.entries(COLOURS)[covered % Object.keys(COLOURS).length];
    const page = await withCover(
      await fromSharp(sharp(path).autoOrient(), 3),
      halfOf(question.regions[0].box, half),
      colour,
    );
    const survivor = (await engine.exam(page)).result.questions.find(
      (other) => other.status === "ok" && isSame(other, question),
    );
    console.log(`${path} question ${question.number}, ${half} half, ${name}: ${survivor ? "still ok" : "lost its ok"}`);
    covered++;
    if (!survivor) lost++;
  }
  await engine.close();
  console.log(`${lost} of ${covered} lost their ok`);
}

/** What is left of a question may have lost its number, and have become the end of the one before. */
function isSame(after: Question, before: Question): boolean {
  const [{ box }] = before.regions;
  return after.regions.some(
    (region) =>
      sharedArea(region.box, box) > 0.2 * widthOf(box) * heightOf(box) &&
      (after.number === before.number || sharedArea(region.box, box) > 0.4 * widthOf(box) * heightOf(box)),
  );
}

function halfOf(box: Box, half: (typeof HALVES)[number]): Box {
  const side = { right: 0, bottom: 1, left: 2, top: 3 }[half];
  return box.with(side, centreOf(box)[side % 2]) as Box;
}

async function withCover(photo: Raster, wanted: Box, colour?: number[]): Promise<Buffer> {
  const box = pixelBox(wanted, photo);
  const under = crop(photo, box);
  const paper = [0, 1, 2].map((channel) =>
    levelAt({ ...under, data: under.data.filter((_, at) => at % 3 === channel) }, 0.6),
  );
  const patch = createRaster(under.width, under.height, 3);
  patch.data.set(patch.data.map((_, at) => (colour ?? paper)[at % 3]));
  const input = await toSharp(patch).png().toBuffer();
  return toSharp(photo)
    .composite([{ input, left: box[0], top: box[1] }])
    .jpeg({ quality: 92 })
    .toBuffer();
}

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import sharp from "sharp";
import { percent } from "../src/eval/canon.ts";
import { pixelBox } from "../src/image/geometry.ts";
import { erode } from "../src/image/morphology.ts";
import { fromSharp } from "../src/image/raster.ts";
import { Inkgraph, type StageFactory } from "../src/index.ts";
import type { Transform } from "../src/recognition/dewarp/view.ts";
import type { PageLabels } from "../src/synth/exam/labels.ts";
import { withScratchFolder } from "./scratch.ts";

/** From this coverage a pixel is print, and up to this level it shows on the cleaned page. */
const [COVERED, SHOWN] = [200, 200];
const QUESTIONS = Array.from(
  { length: 6 },
  (_, at) => `In the figure, $AB=${at + 2}$ and $BC=9$. Find the length of $AC$.`,
);

/** The share of figures' printed pixels that are still there on the cleaned copies of generated photos. */
export async function benchCleaning(count = 8): Promise<void> {
  let transform: Transform | undefined;
  const watch: StageFactory = () => ({
    scope: "page",
    needs: ["sheet"],
    adds: ["watched"],
    async run({ layers }) {
      transform = layers.get("sheet").transform;
    },
  });
  const stages = ["rectify", "watch", "detect", "separate-ink", "read-text", "find-figures"].map((use) => ({ use }));
  const engine = new Inkgraph({ stages: { watch }, pipelines: { exam: { version: 1, given: ["image"], stages } } });
  let [printed, kept] = [0, 0];
  await withScratchFolder(async (out) => {
    await engine.synth.set({ kind: "exam", out, count, lines: QUESTIONS, occlusion: 0 });
    for (let index = 0; index < count; index++) {
      const name = `${index}`.padStart(6, "0");
      const { pictures } = await engine.exam(join(out, `${name}.jpg`), { cleaned: true });
      // Flattening moves a line by up to a pixel.
      const cleaned = erode(await fromSharp(sharp(pictures.get(`${name}.cleaned-1.png`)), 1), 1);
      const mask = await fromSharp(sharp(join(out, `masks/${name}.print.png`)), 1);
      const { questions }: PageLabels = JSON.parse(await readFile(join(out, `${name}.json`), "utf8"));
      for (const { box } of questions.flatMap(({ figure_boxes }) => figure_boxes)) {
        const [left, top, right, bottom] = pixelBox(box, mask);
        for (let y = top; y < bottom; y++) {
          for (let x = left; x < right; x++) {
            if (mask.data[y * mask.width + x] < COVERED) continue;
            const [column, row] = transform?.forward([x + 0.5, y + 0.5]).map(Math.floor) ?? [];
            printed++;
            if (cleaned.data[row * cleaned.width + column] <= SHOWN) kept++;
          }
        }
      }
    }
  });
  await engine.close();
  console.log({ pages: count, printed, kept: percent(kept, printed) });
}

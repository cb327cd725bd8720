// Draws each letter in several hands, for the brush's trainer to put guides together from: `node make-guides.js LETTERS OUT`.

import { WorkerPool } from "../../../src/runtime/pool.ts";
import { drawGuide, sketch } from "../../../src/synth/brush/guide.ts";
import { inventStyle } from "../../../src/synth/hand/style.ts";
import { drawTogether } from "../../../src/synth/hand/together.ts";
import { Writer } from "../../../src/synth/hand/writer.ts";
import { Pen } from "../../../src/synth/pen/pen.ts";
import { randomFor } from "../../../src/synth/seeds.ts";
import { writeLineCrops } from "./line-crop-files.ts";

const [HANDS, WIDTH] = [48, 24];

const [letters, out] = process.argv.slice(2);
const pool = new WorkerPool(1);
const pen = new Pen((path) => pool.model(path));
const guides = [];
for (let hand = 0; hand < HANDS; hand++) {
  const [writer, random, draw] = [await Writer.of(pen, inventStyle(hand)), randomFor("guide", hand), drawTogether(pen)];
  const drawn = [...letters].map(async (text) => {
    const strokes = await sketch(text, writer, random, draw);
    return { text, writer: `${hand}`, ink: drawGuide([{ strokes, x: WIDTH / 2 }], WIDTH) };
  });
  guides.push(...(await Promise.all(drawn)));
}
await pool.close();
writeLineCrops(out, guides);

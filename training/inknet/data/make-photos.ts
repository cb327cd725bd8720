// Writes what the ink network's trainer reads: `node make-photos.js DATA OUT COUNT`. Each photo is a line of JSON with
// its size, then its darkness, then the pen's centre lines at the enlarged size.
import { appendFileSync, writeFileSync } from "node:fs";
import { Random } from "../../../src/base/random.ts";
import { createRaster } from "../../../src/image/raster.ts";
import { drawOnto } from "../../../src/ink/draw.ts";
import { strokesOf } from "../../../src/ink/formula.ts";
import { darknessOf, ENLARGEMENT } from "../../../src/ink/photo.ts";
import { mapPoints } from "../../../src/ink/strokes.ts";
import { WorkerPool } from "../../../src/runtime/pool.ts";
import { photograph } from "../../mathnet/data/photo.ts";
import { TrainingSet } from "../../mathnet/data/training-set.ts";

/** In enlarged pixels: thin enough to keep small loops open. */
const LINE_WIDTH = 2.4;

const [data, out, count] = process.argv.slice(2);
const pool = new WorkerPool(1);
const set = new TrainingSet(data, (path) => pool.model(path));
const random = new Random(1);
const enlarged = (at: number) => (at + 0.5) * ENLARGEMENT - 0.5;
writeFileSync(out, "");
for (let made = 0; made < Number(count); made++) {
  const { picture, formula, strays } = await photograph(await set.scene("photo", random), random);
  const { width, height } = picture;
  const lines = createRaster(ENLARGEMENT * width, ENLARGEMENT * height);
  const strokes = mapPoints([...strokesOf(formula.glyphs), ...strays], (x, y) => [enlarged(x), enlarged(y)]);
  drawOnto(lines, strokes, LINE_WIDTH);
  const header = Buffer.from(`${JSON.stringify({ width, height })}\n`);
  appendFileSync(out, Buffer.concat([header, darknessOf(picture).data, lines.data]));
}
await pool.close();

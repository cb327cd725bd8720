import type { Random } from "../../../src/base/random.ts";
import { grow, heightOf, widthOf } from "../../../src/image/geometry.ts";
import { createRaster, invert } from "../../../src/image/raster.ts";
import { drawOnto } from "../../../src/ink/draw.ts";
import { strokesOf } from "../../../src/ink/formula.ts";
import { boundsOf, mapPoints, type Stroke } from "../../../src/ink/strokes.ts";
import { press } from "../../../src/synth/render/inks.ts";
import type { Scene } from "../../mathnet/data/strays.ts";
import { withoutStyle } from "./labels.ts";
import { DRAWN_DIGIT_PIXELS, type Sample } from "./sample.ts";

/** The width of a pen's line, in heights of a digit. */
const PEN_WIDTH = 0.072;
/** The share of samples in a line of even width, as a tablet draws it. */
const EVEN_LINE = 0.3;

/** Clean ink on white. The trainer adds paper, light and a camera's faults afresh each time that it uses a sample. */
export function drawScene({ formula, strays, frame }: Scene, random: Random): Sample {
  const scale = DRAWN_DIGIT_PIXELS;
  const place = (strokes: Stroke[]) => mapPoints(strokes, (x, y) => [(x - frame[0]) * scale, (y - frame[1]) * scale]);
  const glyphs = formula.glyphs.map(({ label, strokes }) => ({ label, strokes: place(strokes) }));
  const ink = createRaster(Math.ceil(widthOf(frame) * scale) + 2, Math.ceil(heightOf(frame) * scale) + 2);
  const [strokes, pen] = [[...strokesOf(glyphs), ...place(strays)], PEN_WIDTH * scale * random.factor(0.24)];
  if (random.chance(EVEN_LINE)) drawOnto(ink, strokes, pen);
  else press(ink, strokes, pen, random);

  const split = glyphs.map(({ label }) => withoutStyle(label));
  return {
    picture: invert(ink),
    labels: split.map(({ label }) => label),
    styles: split.map(({ style }) => style ?? "handwritten"),
    edges: formula.edges,
    boxes: glyphs.map(({ strokes }) => grow(boundsOf(strokes), pen / 2)),
  };
}

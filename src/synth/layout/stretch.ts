import { type Box, centreOf, heightOf, widthOf } from "../../image/geometry.ts";
import { boundsOf, mapPoints, type Stroke } from "../../ink/strokes.ts";

/** Scales strokes, or an outline, to fill a box. */
export function fill(strokes: readonly Stroke[], box: Box): Stroke[] {
  const own = boundsOf(strokes);
  const [from, to] = [centreOf(own), centreOf(box)];
  const [scaleX, scaleY] = [widthOf(box) / (widthOf(own) || 1), heightOf(box) / (heightOf(own) || 1)];
  return mapPoints(strokes, (x, y) => [to[0] + (x - from[0]) * scaleX, to[1] + (y - from[1]) * scaleY]);
}

/** Fills a box so that the part left of `knee`, a share of the width, comes out `width` wide: a hook or a shaft. */
export function fillAround(strokes: readonly Stroke[], box: Box, knee: number, width: number): Stroke[] {
  const rest = widthOf(box) - width;
  return mapPoints(fill(strokes, [0, box[1], 1, box[3]]), (x, y) => [
    box[0] + (x < knee ? (width * x) / knee : width + (rest * (x - knee)) / (1 - knee)),
    y,
  ]);
}

/** Fills a box with a symbol. An arrow's shaft takes up any extra length, so that its head keeps its shape. */
export function fillWithSymbol(label: string, strokes: readonly Stroke[], box: Box): Stroke[] {
  const own = boundsOf(strokes);
  const head = (0.4 * widthOf(own) * heightOf(box)) / heightOf(own);
  if (!(head < 0.39 * widthOf(box))) return fill(strokes, box);
  if (label === "\\rightarrow") return fillAround(strokes, box, 0.6, widthOf(box) - head);
  return label === "\\leftarrow" ? fillAround(strokes, box, 0.4, head) : fill(strokes, box);
}

import { type Box, heightOf, widthOf } from "../image/geometry.ts";

/** x to the right, y downward, in any unit. */
export type Point = readonly [x: number, y: number];
/** One pen-down to pen-up movement. Never empty; a dot has a single point. */
export type Stroke = readonly Point[];

/** A dot is so many times smaller than the stroke at this quantile, which is a symbol even among many dots. */
const DOT = { smaller: 8, quantile: 0.8 };

export function boundsOf(strokes: readonly Stroke[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const stroke of strokes) {
    for (const point of stroke) {
      left = Math.min(left, point[0]);
      top = Math.min(top, point[1]);
      right = Math.max(right, point[0]);
      bottom = Math.max(bottom, point[1]);
    }
  }
  return [left, top, right, bottom];
}

export const longerSide = (box: Box) => Math.max(widthOf(box), heightOf(box));

export function distanceBetween(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

export function lengthOf(stroke: Stroke): number {
  let length = 0;
  for (let i = 1; i < stroke.length; i++) length += distanceBetween(stroke[i - 1], stroke[i]);
  return length;
}

export function mapPoints(strokes: readonly Stroke[], move: (x: number, y: number) => Point): Stroke[] {
  return strokes.map((stroke) => stroke.map((point) => move(point[0], point[1])));
}

/** About the size of one symbol: the median stroke's longer side, with dots left out. Always positive. */
export function typicalSize(strokes: readonly Stroke[]): number {
  const sizes = strokes.map((stroke) => longerSide(boundsOf([stroke]))).sort((a, b) => a - b);
  const dotSize = sizes[Math.floor(sizes.length * DOT.quantile)] / DOT.smaller;
  const marks = sizes.filter((size) => size > dotSize);
  return marks[Math.floor((marks.length - 1) / 2)] || longerSide(boundsOf(strokes)) || 1;
}

/** `count` points evenly spaced along the stroke, from its first point to its last. */
export function resample(stroke: Stroke, count: number): Stroke {
  const spacing = lengthOf(stroke) / (count - 1);
  const points = [stroke[0]];
  let walked = 0;
  for (let i = 1; i < stroke.length && spacing > 0; i++) {
    const from = stroke[i - 1];
    const to = stroke[i];
    const length = distanceBetween(from, to);
    while (points.length < count - 1 && points.length * spacing <= walked + length) {
      const share = (points.length * spacing - walked) / length;
      points.push([from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share]);
    }
    walked += length;
  }
  while (points.length < count) points.push(stroke[stroke.length - 1]);
  return points;
}

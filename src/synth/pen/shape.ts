import { centreOf } from "../../lib/image/geometry.ts";
import { boundsOf, longerSide, mapPoints, type Point, resample, type Stroke } from "../../lib/ink/strokes.ts";

/** A shape is this many points, shared evenly among its strokes, as x, y, x, y... with the longer side from -1 to 1. */
const SHAPE_POINTS = 48;
export const SHAPE_LENGTH = 2 * SHAPE_POINTS;
export const MAX_STROKES = 4;

/** One symbol, of at most `MAX_STROKES` strokes, as the networks take it. */
export function toShape(strokes: readonly Stroke[]): number[] {
  const bounds = boundsOf(strokes);
  const [centreX, centreY] = centreOf(bounds);
  const scale = 2 / (longerSide(bounds) || 1);
  const even = strokes.map((stroke) => resample(stroke, SHAPE_POINTS / strokes.length));
  return mapPoints(even, (x, y) => [(x - centreX) * scale, (y - centreY) * scale]).flat(2);
}

export function fromShape(shape: ArrayLike<number>, strokeCount: number): Stroke[] {
  const strokes = Array.from({ length: strokeCount }, (): Point[] => []);
  for (let i = 0; i < SHAPE_POINTS; i++)
    strokes[Math.floor((i * strokeCount) / SHAPE_POINTS)].push([shape[2 * i], shape[2 * i + 1]]);
  return strokes;
}

export function shapeDistance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let square = 0;
  for (let i = 0; i < SHAPE_LENGTH; i++) square += (a[i] - b[i]) ** 2;
  return Math.sqrt(square / SHAPE_POINTS);
}

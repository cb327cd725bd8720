import { centreOf } from "../../image/geometry.ts";
import { boundsOf, longerSide, mapPoints, type Point, resample, type Stroke } from "../../ink/strokes.ts";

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

/** Takes out the jitter that long jumps leave. Each point moves onto a cubic through the five around it, sparing curves. */
export function steadied(shape: Float32Array, strokeCount: number): Float32Array {
  const [result, length] = [shape.slice(), SHAPE_LENGTH / strokeCount];
  for (let start = 0; start < SHAPE_LENGTH; start += length) {
    for (let at = start + 4; at < start + length - 4; at++)
      result[at] = (17 * shape[at] + 12 * (shape[at - 2] + shape[at + 2]) - 3 * (shape[at - 4] + shape[at + 4])) / 35;
  }
  return result;
}

export function shapeDistance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let square = 0;
  for (let i = 0; i < SHAPE_LENGTH; i++) square += (a[i] - b[i]) ** 2;
  return Math.sqrt(square / SHAPE_POINTS);
}

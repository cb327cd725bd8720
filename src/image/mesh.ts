import { clamp } from "../base/stats.ts";
import type { Point } from "./geometry.ts";
import type { Mapping } from "./warp.ts";

/** A smooth mapping as plain data: where the crossings of a square grid go, row by row. */
export interface Mesh {
  step: number;
  points: Point[][];
}

export function meshOf(mapping: Mapping, width: number, height: number, step: number): Mesh {
  const along = (length: number) => Array.from({ length: Math.ceil(length / step) + 1 }, (_, at) => at * step);
  return { step, points: along(height).map((y) => along(width).map((x) => mapping([x, y]))) };
}

export function mappingOf({ step, points }: Mesh): Mapping {
  return ([x, y]) => {
    const row = clamp(Math.floor(y / step), 0, points.length - 2);
    const column = clamp(Math.floor(x / step), 0, points[0].length - 2);
    const [upper, lower] = [row, row + 1].map((at) =>
      between(points[at][column], points[at][column + 1], x / step - column),
    );
    return between(upper, lower, y / step - row);
  };
}

const between = (a: Point, b: Point, share: number): Point => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
];

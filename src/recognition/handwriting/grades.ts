// A teacher's ticks and crosses, by their shape.
import { mean } from "../../base/stats.ts";
import type { Component } from "../../image/components.ts";
import { type Box, heightOf, type Point, widthOf } from "../../image/geometry.ts";

export interface Grade {
  grade: "right" | "wrong";
  /** Around a cross, or around a tick's point: its tail may run on over other questions. */
  box: Box;
}

/** In text heights: a smaller mark is a character of a note. */
const LEAST_SIZE = 1.1;
/** The most that a cross is wider than high, or higher than wide. */
const MOST_OBLONG = 2.2;
/** Against a mark's size: how far from a straight stroke its ink may lie. */
const STRAY = 0.13;
/** The share of a mark's ink that its strokes must account for, and the least that each has. */
const [EXPLAINED, LEAST_STROKE] = [0.9, 0.04];
/** A tick's point lies within these shares of its width. */
const POINT = [0.04, 0.55];

export function gradeOf({ box, pixels }: Component, pageWidth: number, textHeight: number): Grade | undefined {
  const [width, height] = [widthOf(box), heightOf(box)];
  if (Math.max(width, height) < LEAST_SIZE * textHeight || Math.min(width, height) < textHeight / 2) return undefined;
  const points = Array.from(pixels, (at): Point => [at % pageWidth, Math.floor(at / pageWidth)]);
  const furthest = (dx: number, dy: number) =>
    points.reduce((best, point) =>
      (dx * (point[0] - best[0])) / width + (dy * (point[1] - best[1])) / height > 0 ? point : best,
    );
  const isMadeOf = (...strokes: [Point, Point][]) => {
    const isOn = (stroke: [Point, Point]) => (point: Point) =>
      distanceTo(stroke, point) < (STRAY * Math.hypot(width, height)) / 2;
    const shareOf = (holds: (point: Point) => boolean) => mean(points.map((point) => Number(holds(point))));
    return (
      shareOf((point) => strokes.some((stroke) => isOn(stroke)(point))) > EXPLAINED &&
      strokes.every(
        (stroke) =>
          shareOf((point) => isOn(stroke)(point) && strokes.every((other) => other === stroke || !isOn(other)(point))) >
          LEAST_STROKE,
      )
    );
  };

  const [start, point, end] = [furthest(-1, 0), furthest(0, 1), furthest(1, -1)];
  const along = (point[0] - box[0]) / width;
  if (along > POINT[0] && along < POINT[1] && start[1] > end[1] && isMadeOf([start, point], [point, end]))
    return { grade: "right", box: [box[0], start[1], point[0] + textHeight, box[3]] };
  const isSquare = Math.max(width / height, height / width) < MOST_OBLONG;
  const isCross = isSquare && isMadeOf([furthest(-1, -1), furthest(1, 1)], [end, furthest(-1, 1)]);
  return isCross ? { grade: "wrong", box } : undefined;
}

function distanceTo([[x0, y0], [x1, y1]]: [Point, Point], [x, y]: Point): number {
  const along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2 || 1);
  const share = Math.min(1, Math.max(0, along));
  return Math.hypot(x0 + share * (x1 - x0) - x, y0 + share * (y1 - y0) - y);
}

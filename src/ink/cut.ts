import { boundsOf, type Stroke } from "./strokes.ts";

/** A run of one stroke's points, with both ends included. */
export interface StrokePart {
  stroke: number;
  from: number;
  to: number;
}

/** A stroke in parts, cut at these indices of its points. A cut that would leave a lone point is not made. */
export function partsOf(strokes: readonly Stroke[], stroke: number, cuts: readonly number[]): StrokePart[] {
  const last = strokes[stroke].length - 1;
  const ends = [0, ...new Set(cuts.filter((at) => at > 0 && at < last).sort((a, b) => a - b)), last];
  return ends.slice(1).map((to, at) => ({ stroke, from: ends[at], to }));
}

export const pointsOf = (strokes: readonly Stroke[], { stroke, from, to }: StrokePart): Stroke =>
  strokes[stroke].slice(from, to + 1);

/** In the order of traced strokes: by left edge. */
export function byLeftEdge(strokes: readonly Stroke[], parts: StrokePart[]): StrokePart[] {
  const lefts = new Map(parts.map((part) => [part, boundsOf([pointsOf(strokes, part)])[0]]));
  return parts.toSorted((a, b) => (lefts.get(a) ?? 0) - (lefts.get(b) ?? 0));
}

// Which symbol each point of a traced stroke came from.

import { indexOfMax } from "../../../src/base/stats.ts";
import { grow, overlapX, overlapY } from "../../../src/image/geometry.ts";
import { boundsOf, type Point, type Stroke } from "../../../src/ink/strokes.ts";

/** The owner of ink that is part of no symbol. */
export const STRAY = -1;

/** In heights of a digit: ink this far from all writing is stray. */
const NEAR = 0.14;
/** What a change of owner must save, in points that would otherwise be wholly wrong. It keeps a crossing from being one. */
const CHANGE = 1.6;

export interface Drawn {
  owner: number;
  stroke: Stroke;
}

/** For each of the traced strokes, the owner of each of its points: the nearest, with as few changes as will do. */
export function ownersAlong(traced: readonly Stroke[], drawn: readonly Drawn[], digit: number): number[][] {
  const near = NEAR * digit;
  const boxes = drawn.map(({ stroke }) => grow(boundsOf([stroke]), near));
  return traced.map((stroke) => {
    const box = boundsOf([stroke]);
    const candidates = [...drawn.keys()].filter((at) => overlapX(box, boxes[at]) >= 0 && overlapY(box, boxes[at]) >= 0);
    const owners = [...new Set([STRAY, ...candidates.map((at) => drawn[at].owner)])];
    const fits = stroke.map((point) => {
      const row = owners.map((owner): number => (owner === STRAY ? -0.85 : -1));
      for (const at of candidates) {
        const [left, top, right, bottom] = boxes[at];
        if (point[0] < left || point[0] > right || point[1] < top || point[1] > bottom) continue;
        const column = owners.indexOf(drawn[at].owner);
        row[column] = Math.max(row[column], -distanceTo(point, drawn[at].stroke) / near);
      }
      return row;
    });
    const spacing = Math.max(1, digit / 24);
    return bestPath(fits, 2 * CHANGE * spacing).map((column) => owners[column]);
  });
}

/** Viterbi's algorithm: the column to take in each row, for the highest sum less `change` for each change of column. */
function bestPath(fits: number[][], change: number): number[] {
  const totals = [fits[0]];
  for (const row of fits.slice(1)) {
    const before = totals[totals.length - 1];
    const changed = Math.max(...before) - change;
    totals.push(row.map((fit, column) => fit + Math.max(before[column], changed)));
  }
  let column = indexOfMax(totals[totals.length - 1]);
  const path = totals.toReversed().map((row) => {
    if (row[column] < Math.max(...row) - change) column = indexOfMax(row);
    return column;
  });
  return path.reverse();
}

function distanceTo([x, y]: Point, stroke: Stroke): number {
  let least = Infinity;
  for (let i = 0; i < stroke.length; i++) {
    const from = stroke[Math.max(i - 1, 0)];
    const dx = stroke[i][0] - from[0];
    const dy = stroke[i][1] - from[1];
    const along = Math.min(1, Math.max(0, ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy || 1)));
    least = Math.min(least, (x - from[0] - along * dx) ** 2 + (y - from[1] - along * dy) ** 2);
  }
  return Math.sqrt(least);
}

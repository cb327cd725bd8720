import { median } from "../base/stats.ts";
import { type Box, heightOf } from "../image/geometry.ts";

/** In heights of a symbol: the least gap between two columns. */
const COLUMN_GAP = 0.75;

/** Cuts the rows of a matrix or of cases into cells, at the gaps that run down through all of them. */
export function cellsOf<T>(rows: T[][], boxOf: (item: T) => Box): T[][][] {
  const all = rows.flatMap((row) => row.map(boxOf)).sort((a, b) => a[0] - b[0]);
  const least = COLUMN_GAP * median(all.map(heightOf));
  const edges = all
    .filter((box, at) => at > 0 && all.slice(0, at).every((other) => box[0] - other[2] > least))
    .map((box) => box[0]);
  const columnOf = (item: T) => edges.filter((edge) => boxOf(item)[0] >= edge).length;
  return rows.map((row) =>
    Array.from({ length: edges.length + 1 }, (_, column) => row.filter((item) => columnOf(item) === column)),
  );
}

const RELATION = /^(?:[=<>]|\\(?:leq|geq|approx|equiv|neq))$/;
/** In heights of a digit. */
const ALIGNED = 0.25;

/** The place in each row of its first relation sign, if those all stand one below the other. */
export function alignedRelations(
  rows: number[][],
  labels: readonly string[],
  boxes: readonly (Box | undefined)[],
  digit: number,
): number[] | undefined {
  const places = rows.map((row) => row.findIndex((symbol) => RELATION.test(labels[symbol])));
  const lefts = places.map((place, at) => boxes[rows[at][place]]?.[0] ?? Number.NaN);
  return Math.max(...lefts) - Math.min(...lefts) < ALIGNED * digit ? places : undefined;
}

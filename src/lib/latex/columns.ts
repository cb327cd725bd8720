import { median } from "../../base/stats.ts";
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

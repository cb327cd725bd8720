import { maxBy } from "../base/stats.ts";
import { centreOf, overlapX, widthOf } from "../image/geometry.ts";
import { type Cell, isOption } from "./cell.ts";

/** In text heights: how far off a row's middle a cell may be, and a short one that is stacked in a gap of the row. */
const [ON_ROW, STACKED] = [0.55, 1.35];
/** An option with a tall formula often sits higher or lower than its neighbours. */
const AMONG_OPTIONS = 0.95;
/** In text heights: cells of one row overlap by less than this, since their boxes are loose. */
const MOST_OVERLAP = 1.5;
/** In text heights, for the line of a matrix: the widest gap before it, its width, and its overlap with the row's own cells. */
const STACK = { gap: 4, width: 12, overlap: 0.6 };

const middleOf = ({ place }: Cell): number => centreOf(place)[1];

/** Groups cells into rows, top to bottom, each from left to right. */
export function rowsOf<C extends Cell>(cells: readonly C[]): C[][] {
  const rows: C[][] = [];
  const byWidth = cells.toSorted(
    (a, b) => widthOf(b.place) - widthOf(a.place) || a.place[1] - b.place[1] || a.place[0] - b.place[0],
  );
  for (const cell of byWidth) {
    // Against the nearest cell of the row, since a row may still slope a little.
    const offset = (row: C[]) =>
      Math.abs(middleOf(maxBy(row, (other) => overlapX(other.place, cell.place)) ?? cell) - middleOf(cell));
    const row = maxBy(
      rows.filter((cells) => cells.every((other) => overlapX(other.place, cell.place) < MOST_OVERLAP)),
      (cells) => -offset(cells),
    );
    if (row && offset(row) <= (isOption(cell) && row.every(isOption) ? AMONG_OPTIONS : ON_ROW)) row.push(cell);
    else rows.push([cell]);
  }
  return withStacksFolded(rows)
    .sort((a, b) => middleOf(a[0]) - middleOf(b[0]))
    .map((row) =>
      row.sort((a, b) =>
        overlapX(a.place, b.place) > 0 && !isLevel(a, b) ? middleOf(a) - middleOf(b) : a.place[0] - b.place[0],
      ),
    );
}

const isLevel = (a: Cell, b: Cell): boolean => Math.abs(middleOf(a) - middleOf(b)) <= ON_ROW;

/** The lines of a matrix or of cases stand above and below their row, in a gap that it leaves for them. */
function withStacksFolded<C extends Cell>(rows: C[][]): C[][] {
  const kept: C[][] = [];
  for (const row of rows) {
    const holds = (host: C[]) =>
      Math.abs(middleOf(host[0]) - middleOf(row[0])) <= STACKED &&
      row.every(({ place }) => {
        const axis = host.filter((other) => isLevel(other, host[0]));
        const follows = axis.some((other) => place[0] > other.place[0] && place[0] - other.place[2] < STACK.gap);
        return (
          follows && widthOf(place) < STACK.width && axis.every((other) => overlapX(other.place, place) < STACK.overlap)
        );
      });
    const host = kept.find(holds);
    if (host) host.push(...row);
    else kept.push(row);
  }
  return kept;
}

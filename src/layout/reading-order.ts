// The page's geometry offers a few ways to cut it into columns. The layout model's successors choose among them.
import { runsOf } from "../base/lists.ts";
import { maxBy, sum } from "../base/stats.ts";
import { hasRole } from "../document/roles.ts";
import { centreOf, unionOf, widthOf } from "../image/geometry.ts";
import { type Cell, isAnchor } from "./cell.ts";
import { crosses, findGutters } from "./gutter.ts";
import { cluster } from "./k-means.ts";
import { rowsOf } from "./rows.ts";

/** The log probability that `next` is read right after `before`. */
export type Successor<C> = (before: C, next: C) => number;

const MAX_COLUMNS = 4;
/** How far, in text heights, a line must reach into the columns on both sides to span them. */
const MIN_REACH = 3;
/** In text heights: how far numbers in one column scatter, and how far before them its edge is drawn. */
const [GRID_SCATTER, GRID_MARGIN] = [1, 0.5];
/** A column that starts no question needs so many lines, of more text heights than an option mostly takes. */
const PARAGRAPH = { lines: 4, width: 12 };
/** No one step counts for less than this, so that a single line cannot decide a page. */
const WORST_STEP = -7;

/** Cuts a page's cells into blocks, in reading order. Each block is one column wide, and is read from the top down. */
export function readingBlocks<C extends Cell>(cells: readonly C[], successor: Successor<C>): C[][] {
  if (cells.length === 0) return [];
  const scoreOf = (blocks: C[][]) => {
    const order = blocks.flatMap((block) => rowsOf(block).flat());
    return sum(order.slice(1).map((cell, at) => Math.max(WORST_STEP, successor(order[at], cell))));
  };
  const cutZone = (zone: C[], edges: number[]): C[][] => {
    const columns = splitAt(zone, edges).filter((column) => column.length > 0);
    if (columns.length < 2 || !columns.slice(1).every(isColumn)) return [zone];
    return maxBy([[zone], columns, acrossGrid(columns)], scoreOf) ?? [];
  };
  const cuts = edgesOf(cells).flatMap((edges) =>
    zoningsOf(cells, edges).map((zones) => {
      const pieces = zones.map(({ cells: zone, isBarrier }) => (isBarrier ? [zone] : cutZone(zone, edges)));
      // Zones that stay whole are one column together.
      return runsOf(pieces, (a, b) => a.length + b.length === 2).flatMap((run) =>
        run.length > 1 ? [run.flat(2)] : run[0],
      );
    }),
  );
  const best = maxBy([[[...cells]], ...cuts.filter((blocks) => blocks.length > 1)], scoreOf) ?? [];
  return best.length > 1 ? best.flatMap((block) => readingBlocks(block, successor)) : best;
}

/** Options and marks also leave gaps down a page. A real column starts its own questions or paragraphs. */
const isColumn = (cells: Cell[]): boolean =>
  cells.some((cell) => hasRole(cell, "question")) ||
  cells.filter(({ place }) => widthOf(place) > PARAGRAPH.width).length >= PARAGRAPH.lines;

/** Sets of places to cut: each gutter alone, since a title may span only some columns, and where the questions start. */
function edgesOf(cells: readonly Cell[]): number[][] {
  const lefts = cells.filter((cell) => hasRole(cell, "question")).map(({ place }) => place[0]);
  const grid = (lefts.length < 2 ? [] : cluster(lefts, MAX_COLUMNS, GRID_SCATTER))
    .slice(1)
    .map((column) => column[0] - GRID_MARGIN);
  return [
    ...[...findGutters(cells).slice(0, MAX_COLUMNS), ...grid].map((edge) => [edge]),
    ...(grid.length > 1 ? [grid] : []),
  ];
}

interface Zone<C> {
  cells: C[];
  /** Whether its rows cross a column's edge. */
  isBarrier: boolean;
}

/** Two ways to part the rows from the top down: at each barrier, or only at the outer ones, if lines stray over a gutter. */
function zoningsOf<C extends Cell>(cells: readonly C[], edges: number[]): Zone<C>[][] {
  const spans = (cell: Cell) =>
    edges.some((edge) => crosses(cell, edge) && cell.place[0] < edge - MIN_REACH && cell.place[2] > edge + 1);
  const rows = rowsOf(cells).map((row) => ({ cells: row, isBarrier: row.some(spans) }));
  const isTwoSided = ({ cells: row, isBarrier }: Zone<C>) =>
    !isBarrier &&
    splitAt(row, edges)
      .slice(1)
      .flat()
      .some((cell) => isAnchor(cell) || widthOf(cell.place) > PARAGRAPH.width);
  const [first, last] = [rows.findIndex(isTwoSided), rows.findLastIndex(isTwoSided)];
  const outer = rows.map((row, at) => (at > first && at < last ? { ...row, isBarrier: false } : row));
  const zonesOf = (some: Zone<C>[]) =>
    runsOf(some, (a, b) => a.isBarrier === b.isBarrier).map((run) => ({
      cells: run.flatMap((row) => row.cells),
      isBarrier: run[0].isBarrier,
    }));
  return [rows, ...(outer.some((row, at) => row.isBarrier !== rows[at].isBarrier) ? [outer] : [])].map(zonesOf);
}

function splitAt<C extends Cell>(cells: readonly C[], edges: number[]): C[][] {
  const columnOf = ({ place }: Cell) => edges.filter((edge) => centreOf(place)[0] >= edge).length;
  return Array.from({ length: edges.length + 1 }, (_, column) => cells.filter((cell) => columnOf(cell) === column));
}

/** Cuts each column at its questions, and takes the pieces row by row. */
function acrossGrid<C extends Cell>(columns: C[][]): C[][] {
  const pieces = columns.flatMap((column) =>
    runsOf(rowsOf(column), (_, row) => !isAnchor(row[0])).map((rows) => rows.flat()),
  );
  const tops = pieces.map((cells) => {
    const [left, top] = unionOf(cells.map(({ place }) => place));
    return { spans: [], place: [left, top, left + 1, top + 1] as Cell["place"], cells };
  });
  return rowsOf(tops).flatMap((row) => row.map(({ cells }) => cells));
}

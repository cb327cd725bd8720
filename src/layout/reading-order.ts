import { quantile } from "../base/stats.ts";
import { plainOf } from "../document/plain-text.ts";
import { centreOf, unionOf } from "../image/geometry.ts";
import { type Cell, isAnchor, isProse } from "./cell.ts";
import { crosses, findGutters } from "./gutter.ts";
import { cluster } from "./k-means.ts";
import { printedNumberOf } from "./labels.ts";
import { rowsOf } from "./rows.ts";

const MAX_COLUMNS = 4;
/** How far, in text heights, a row must reach into the columns on both sides to span them. */
const MIN_REACH = 3;
/** In text heights: how far numbers in one column of a grid scatter, and how far before them its edge is drawn. */
const [GRID_SCATTER, GRID_MARGIN] = [1, 0.5];
/** A column ends where this share of its lines have ended. */
const END_QUANTILE = 0.75;

/** Cuts a page's cells into blocks, in reading order. Each block is one column wide, and is read from the top down. */
export function readingBlocks<C extends Cell>(cells: readonly C[]): C[][] {
  if (cells.length === 0) return [];
  const gutters = findGutters(cells);
  // Columns that are read downward are parted one gutter at a time, since a title may span only some of them.
  const all = gutters.toSorted((a, b) => a - b);
  const edges = gutters.length === 0 ? gridEdges(cells) : readsAcross(splitAt(cells, all)) ? all : gutters.slice(0, 1);
  if (edges.length === 0) return [[...cells]];
  return zonesOf(cells, edges).flatMap(({ cells: zone, isBarrier }) => {
    const columns = splitAt(zone, edges);
    if (
      isBarrier ||
      !columns
        .slice(1)
        .flat()
        .some(gutters.length === 0 ? isAnchor : Boolean)
    )
      return [zone];
    return readsAcross(columns) ? acrossGrid(columns) : columns.flatMap(readingBlocks);
  });
}

/** Where short questions stand side by side with no gutter to speak of, their numbers' left edges show the columns. */
function gridEdges(cells: readonly Cell[]): number[] {
  const lefts = rowsOf(cells.filter(isAnchor))
    .filter((row) => row.length > 1)
    .flat()
    .map(({ place }) => place[0]);
  return lefts.length < 2
    ? []
    : cluster(lefts, MAX_COLUMNS, GRID_SCATTER)
        .slice(1)
        .map((column) => column[0] - GRID_MARGIN);
}

/** From the top down: the barriers, which are rows that cross a column's edge, and the zones between them. */
function zonesOf<C extends Cell>(cells: readonly C[], edges: number[]): { cells: C[]; isBarrier: boolean }[] {
  const zones: { cells: C[]; isBarrier: boolean }[] = [];
  const columnText = (edge: number) =>
    cells.filter((cell) => !crosses(cell, edge) && (isAnchor(cell) || isProse(cell)));
  const isAboveColumns = ({ place }: Cell, edge: number) =>
    columnText(edge)
      .filter(isAnchor)
      .every((other) => other.place[1] > place[1]);
  // A line that only strays into the gutter, as one with a note beside it does, still belongs to its column.
  const reachesBothSides = ({ place }: Cell, edge: number) => {
    const ends = columnText(edge)
      .map((other) => other.place[2])
      .filter((end) => end < edge + 1);
    return (
      place[0] < (ends.length > 0 ? quantile(ends, END_QUANTILE) : edge) - MIN_REACH && place[2] > edge + MIN_REACH
    );
  };
  for (const row of rowsOf(cells)) {
    const isBarrier = row.some((cell) =>
      edges.some((edge) => crosses(cell, edge) && (isAboveColumns(cell, edge) || reachesBothSides(cell, edge))),
    );
    if (zones.at(-1)?.isBarrier === isBarrier) zones[zones.length - 1].cells.push(...row);
    else zones.push({ cells: row, isBarrier });
  }
  return zones;
}

function splitAt<C extends Cell>(cells: readonly C[], edges: number[]): C[][] {
  const columnOf = ({ place }: Cell) => edges.filter((edge) => centreOf(place)[0] >= edge).length;
  return Array.from({ length: edges.length + 1 }, (_, column) => cells.filter((cell) => columnOf(cell) === column));
}

/** The printed numbers decide: 1 2 / 3 4 is read across, and 1 3 / 2 4 down. */
function readsAcross(columns: Cell[][]): boolean {
  const inSequence = (cells: Cell[]) => {
    const numbers = cells.filter(isAnchor).map((cell) => printedNumberOf(plainOf(cell))?.value ?? Number.NaN);
    return numbers.filter((number, i) => number === numbers[i - 1] + 1).length;
  };
  return inSequence(acrossGrid(columns).flat()) > inSequence(columns.flatMap((column) => rowsOf(column).flat()));
}

/** Cuts each column at its questions, and takes the pieces row by row. */
function acrossGrid<C extends Cell>(columns: C[][]): C[][] {
  const pieces = columns.flatMap((column) => {
    const cut: C[][] = [];
    for (const row of rowsOf(column)) {
      if (cut.length === 0 || isAnchor(row[0])) cut.push([]);
      cut[cut.length - 1].push(...row);
    }
    return cut;
  });
  const tops = pieces.map((cells) => {
    const [left, top] = unionOf(cells.map(({ place }) => place));
    return { spans: [], place: [left, top, left + 1, top + 1] as Cell["place"], cells };
  });
  return rowsOf(tops).flatMap((row) => row.map(({ cells }) => cells));
}

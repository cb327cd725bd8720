import { median } from "../base/stats.ts";
import { centreOf, unionOf, widthOf } from "../image/geometry.ts";
import { type Cell, isAnchor, isProse } from "./cell.ts";

/** In text heights: the width of a bin, how far a line may poke into a gutter, and the narrowest column. */
const [BIN, OVERHANG, MIN_COLUMN] = [0.5, 0.6, 7];
/** In cells: the least text that makes a column. One alone may be a heading or a note at the side. */
const LEAST_CELLS = 2;
/** A deep dip falls to this share of the usual coverage, or so many spreads under it. Less is a ragged edge. */
const DEEP = { share: 0.5, spreads: 3 };
/** A shallow dip counts if coverage then rises so many times and by so many cells more, as at a column's left edge. */
const RISE = { factor: 2, cells: 2 };
/** In text heights: a dip is the lowest within this, so that one gutter is not found twice. */
const VALLEY_REACH = 3;

export const crosses = ({ place }: Cell, x: number): boolean => place[0] < x - OVERHANG && place[2] > x + OVERHANG;

/** The x of each gap that may part the cells into columns of text, the most central first. */
export function findGutters(cells: readonly Cell[]): number[] {
  const text = cells.filter((cell) => isProse(cell) || isAnchor(cell));
  if (text.length < 2 * LEAST_CELLS) return [];
  const extent = unionOf(text.map(({ place }) => place));
  const count = Math.max(0, Math.floor((widthOf(extent) - 2 * MIN_COLUMN) / BIN));
  const bins = Array.from({ length: count }, (_, i) => extent[0] + MIN_COLUMN + i * BIN).map((x) => ({
    x,
    coverage: text.filter((cell) => crosses(cell, x)).length,
  }));
  const gutters = valleysOf(bins);
  const offCentre = (x: number) => Math.abs(x - centreOf(extent)[0]);
  return gutters.sort((a, b) => offCentre(a) - offCentre(b));
}

/** The right end of each dip in coverage that is deep against the usual coverage and its spread. */
function valleysOf(bins: { x: number; coverage: number }[]): number[] {
  const usual = median(bins.map(({ coverage }) => coverage));
  const spread = median(bins.map(({ coverage }) => Math.abs(coverage - usual)));
  const ceiling = Math.max(DEEP.share * usual, usual - DEEP.spreads * Math.max(1, spread));
  const reach = Math.round(VALLEY_REACH / BIN);
  return bins
    .filter(({ coverage }, i) => {
      const [before, after] = [bins.slice(Math.max(0, i - reach), i), bins.slice(i + 1, i + 1 + reach)];
      const isLowest = before.every((bin) => bin.coverage >= coverage) && after.every((bin) => bin.coverage > coverage);
      const risen = RISE.factor * coverage + RISE.cells;
      return isLowest && (coverage <= ceiling || after.some((bin) => bin.coverage >= risen));
    })
    .map(({ x }) => x - OVERHANG);
}

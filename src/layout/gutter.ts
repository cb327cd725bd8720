import { median } from "../base/stats.ts";
import { centreOf, unionOf, widthOf } from "../image/geometry.ts";
import { type Cell, isAnchor, isProse } from "./cell.ts";

/** In text heights: the width of a bin, how far a line may poke into a gutter, and the narrowest column. */
const [BIN, OVERHANG, MIN_COLUMN] = [0.5, 0.6, 7];

export const crosses = ({ place }: Cell, x: number): boolean => place[0] < x - OVERHANG && place[2] > x + OVERHANG;

/** The x of each gap that parts the cells into columns of text, the most central first. */
export function findGutters(cells: readonly Cell[]): number[] {
  const text = cells.filter((cell) => isProse(cell) || isAnchor(cell));
  if (text.length < 4) return [];
  const extent = unionOf(text.map(({ place }) => place));
  const count = Math.max(0, Math.floor((widthOf(extent) - 2 * MIN_COLUMN) / BIN));
  const bins = Array.from({ length: count }, (_, i) => extent[0] + MIN_COLUMN + i * BIN).map((x) => ({
    x,
    coverage: text.filter((cell) => crosses(cell, x)).length,
  }));
  const gutters = valleysOf(bins).filter((x) => partsColumns(text, x));
  const offCentre = (x: number) => Math.abs(x - centreOf(extent)[0]);
  return gutters.sort((a, b) => offCentre(a) - offCentre(b));
}

/** The right end of each dip in coverage that is deep against the usual coverage and its spread. */
function valleysOf(bins: { x: number; coverage: number }[]): number[] {
  const usual = median(bins.map(({ coverage }) => coverage));
  const spread = median(bins.map(({ coverage }) => Math.abs(coverage - usual)));
  const ceiling = Math.max(0.5 * usual, usual - 3 * Math.max(1, spread));
  const reach = Math.round(3 / BIN);
  return bins
    .filter(({ coverage }, i) => {
      const [before, after] = [bins.slice(Math.max(0, i - reach), i), bins.slice(i + 1, i + 1 + reach)];
      const isLowest = before.every((bin) => bin.coverage >= coverage) && after.every((bin) => bin.coverage > coverage);
      return isLowest && (coverage <= ceiling || after.some((bin) => bin.coverage >= 2 * coverage + 2));
    })
    .map(({ x }) => x - OVERHANG);
}

/** Options and marks also leave gaps down a page. A real column starts its own questions or paragraphs. */
function partsColumns(text: Cell[], x: number): boolean {
  const clear = text.filter((cell) => !crosses(cell, x));
  const left = clear.filter(({ place }) => centreOf(place)[0] < x);
  const right = clear.filter(({ place }) => centreOf(place)[0] >= x);
  const flush = right.filter(({ place }) => place[0] < x + 5);
  const startsText = flush.some(isAnchor)
    ? flush.length >= 2
    : flush.filter(({ place }) => widthOf(place) > 12).length >= 4;
  return startsText && left.length >= 2 && text.length - clear.length <= 0.5 * clear.length;
}

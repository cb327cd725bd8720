// What is on the picture but is no part of the exam's text: page numbers, and strips of a neighbouring page.

import { quantile } from "../base/stats.ts";
import { plainOf } from "../document/plain-text.ts";
import { centreOf, overlapX, overlapY, unionOf, widthOf } from "../image/geometry.ts";
import { type Cell, isProse } from "./cell.ts";
import { isPageNumber } from "./labels.ts";

export interface MarginCell extends Cell {
  /** The bare paper to its left and right, up to the paper's or the picture's edge, in text heights. */
  readonly clearance: readonly [left: number, right: number];
}

/** A line that ends this near the picture's edge was cut by it. */
const CUT = 1.5;

/** The cells of a neighbouring page that shows at either side: a narrow strip, most of it cut off by the edge. */
export function sliversOf<C extends MarginCell>(cells: readonly C[]): C[] {
  const prose = cells.filter(isProse);
  if (prose.length === 0) return [];
  const fullWidth = quantile(
    prose.map(({ place }) => widthOf(place)),
    0.9,
  );
  const full = prose.filter(({ place }) => widthOf(place) >= 0.6 * fullWidth);
  // The odd full line runs on into the strip, so the text's edge is taken from neither the cut ones nor the very longest.
  const [lefts, rights] = [0, 1].map((side) => {
    const whole = full.filter(({ clearance }) => clearance[side] >= CUT);
    return (whole.length > full.length / 2 ? whole : full).map(({ place }) => place[2 * side]);
  });
  const strips = [
    cells.filter(({ place }) => place[2] < quantile(lefts, 0.1) - 0.3),
    cells.filter(({ place }) => place[0] > quantile(rights, 0.85) - 0.3),
  ];
  return strips.flatMap((strip, side) => {
    const cut = strip.filter(({ clearance }) => clearance[side] < CUT);
    // A line or two at the edge of a tight crop are more likely the ends of the page's own lines.
    const isOwn = (cell: C) =>
      cells.some(
        (other) =>
          !strip.includes(other) && overlapY(other.place, cell.place) > 0.5 && overlapX(other.place, cell.place) > -3,
      );
    if (cut.length < 0.3 * strip.length || (cut.length < 3 && (cut.length === 0 || cut.some(isOwn)))) return [];
    const extent = unionOf(cut.map(({ place }) => place));
    return widthOf(extent) < 0.6 * fullWidth ? strip.filter(({ place }) => overlapX(place, extent) > -1) : [];
  });
}

/** Page numbers, with whatever shares their row or lies beyond them. */
export function footersOf<C extends Cell>(cells: readonly C[]): C[] {
  const middleOf = ({ place }: Cell) => centreOf(place)[1];
  const prose = cells.filter((cell) => isProse(cell) && !isPageNumber(plainOf(cell)));
  const numbers = cells.filter((cell) => {
    const below = prose.filter(
      (other) => middleOf(other) > middleOf(cell) + 0.5 && overlapX(other.place, cell.place) > 0,
    );
    if (isPageNumber(plainOf(cell))) return below.length <= 1;
    const isAlone = cells.every((other) => other === cell || middleOf(other) < middleOf(cell) - 1.8);
    return isAlone && /^[-—·\s]*\d{1,3}(?:\s*\/\s*\d+)?[-—·\s]*$/.test(plainOf(cell));
  });
  const isFooter = (cell: Cell) =>
    numbers.some((number) => middleOf(cell) > middleOf(number) - 0.5 && overlapX(cell.place, number.place) > -4);
  return cells.filter((cell) => isFooter(cell) || isPageNumber(plainOf(cell)));
}

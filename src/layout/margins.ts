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

/** In text heights: a line that ends this near the picture's edge was cut by it. */
const CUT = 1.5;
/** The quantile of the lines' widths that is a full line's. The very longest may have run on into a strip. */
const FULL_QUANTILE = 0.9;
/** Against a full line: a line this wide shows where the text's edges are, and a strip this wide is a column. */
const WIDE = 0.6;
/** The quantiles of the wide lines' ends that are the text's edges, which leaves out the odd one that runs on. */
const [LEFT_QUANTILE, RIGHT_QUANTILE] = [0.1, 0.85];
/** In text heights: a left strip must clear the text's edge by this, and a right one may overlap it by as much. */
const EDGE_SHIFT = 0.3;
/** The share of a strip's cells that must be cut, and the count from which they cannot be the page's own line ends. */
const LEAST_CUT = { share: 0.3, count: 3 };
/** In text heights: a cell goes on from a line if it is this much level with it, over less than this gap. */
const SAME_LINE = { level: 0.5, gap: 3 };
/** In text heights: an uncut cell this near the cut ones is in their strip. */
const STRIP_GAP = 1;
/** In text heights: cells whose middles differ by more are on different rows. */
const SAME_ROW = 0.5;
/** In text heights: a bare number is the page's only this far below all else. Nearer, it may be a denominator. */
const FOOTER_DROP = 1.8;
/** In text heights: how far to the side of a page number its footer goes. Further may be another column's text. */
const FOOTER_REACH = 4;
/** `3`, `- 3 -` or `3 / 4`. */
const BARE_PAGE_NUMBER = /^[-—·\s]*\d{1,3}(?:\s*\/\s*\d+)?[-—·\s]*$/;

/** The cells of a neighbouring page that shows at either side: a narrow strip, most of it cut off by the edge. */
export function sliversOf<C extends MarginCell>(cells: readonly C[]): C[] {
  const prose = cells.filter(isProse);
  if (prose.length === 0) return [];
  const fullWidth = quantile(
    prose.map(({ place }) => widthOf(place)),
    FULL_QUANTILE,
  );
  const full = prose.filter(({ place }) => widthOf(place) >= WIDE * fullWidth);
  // The odd full line runs on into the strip, so the text's edge is taken from neither the cut ones nor the very longest.
  const [lefts, rights] = [0, 1].map((side) => {
    const whole = full.filter(({ clearance }) => clearance[side] >= CUT);
    return (whole.length > full.length / 2 ? whole : full).map(({ place }) => place[2 * side]);
  });
  const strips = [
    cells.filter(({ place }) => place[2] < quantile(lefts, LEFT_QUANTILE) - EDGE_SHIFT),
    cells.filter(({ place }) => place[0] > quantile(rights, RIGHT_QUANTILE) - EDGE_SHIFT),
  ];
  return strips.flatMap((strip, side) => {
    const cut = strip.filter(({ clearance }) => clearance[side] < CUT);
    // A line or two at the edge of a tight crop are more likely the ends of the page's own lines.
    const isOwn = (cell: C) =>
      cells.some(
        (other) =>
          !strip.includes(other) &&
          overlapY(other.place, cell.place) > SAME_LINE.level &&
          overlapX(other.place, cell.place) > -SAME_LINE.gap,
      );
    if (cut.length < LEAST_CUT.share * strip.length) return [];
    if (cut.length < LEAST_CUT.count && (cut.length === 0 || cut.some(isOwn))) return [];
    const extent = unionOf(cut.map(({ place }) => place));
    return widthOf(extent) < WIDE * fullWidth ? strip.filter(({ place }) => overlapX(place, extent) > -STRIP_GAP) : [];
  });
}

/** Page numbers, with whatever shares their row or lies beyond them. */
export function footersOf<C extends Cell>(cells: readonly C[]): C[] {
  const middleOf = ({ place }: Cell) => centreOf(place)[1];
  const prose = cells.filter((cell) => isProse(cell) && !isPageNumber(plainOf(cell)));
  const numbers = cells.filter((cell) => {
    const below = prose.filter(
      (other) => middleOf(other) > middleOf(cell) + SAME_ROW && overlapX(other.place, cell.place) > 0,
    );
    if (isPageNumber(plainOf(cell))) return below.length <= 1;
    const isAlone = cells.every((other) => other === cell || middleOf(other) < middleOf(cell) - FOOTER_DROP);
    return isAlone && BARE_PAGE_NUMBER.test(plainOf(cell));
  });
  const isFooter = (cell: Cell) =>
    numbers.some(
      (number) => middleOf(cell) > middleOf(number) - SAME_ROW && overlapX(cell.place, number.place) > -FOOTER_REACH,
    );
  return cells.filter((cell) => isFooter(cell) || isPageNumber(plainOf(cell)));
}

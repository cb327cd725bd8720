import { quantile } from "../base/stats.ts";
import { FORMULA, latexIn, plainOf } from "../document/plain-text.ts";
import { BLANK } from "../document/spans.ts";
import { wordiness } from "../exam/locale/index.ts";
import { overlapX } from "../image/geometry.ts";
import { type Cell, isAnchor, isLabelled, isOption, isProse } from "./cell.ts";
import { printedNumberOf } from "./labels.ts";
import { rowsOf } from "./rows.ts";

export interface WeighedCell extends Cell {
  /** A sure printed glyph adds 2 to it, and a doubtful one takes as much away. */
  readonly printEvidence: number;
  readonly isExact?: boolean;
}

/** The print evidence that a cell needs. The more that its text and its place vouch for it, the less. */
const NEEDED = {
  /** A number or an option's letter is worth keeping even where it is written over. */
  labelled: -4.5,
  supported: -1.5,
  wordedAtMargin: 0.5,
  amongEntries: 1.5,
  atMargin: 5 / 3,
  worded: 3,
  alone: 5,
};
/** In text heights: the widest gap over which print vouches for its neighbour, and how far from the margin a row starts. */
const [NEAR, AT_MARGIN, USUAL_INDENT] = [2.2, 3, 1];
/** The shares of lines that may start before a column's left margin, and that end before its right one. */
const [LEFT_QUANTILE, RIGHT_QUANTILE] = [0.15, 0.9];
/** No entry of a table or a matrix says much, but so many level ones do. */
const LEAST_ENTRIES = 3;
/** A cell of so few characters may be a pen's stroke that was taken for print. */
const LONGEST_SPECK = 3;

/** The cells that are what is left of handwriting. The rest might be print. */
export function handwritingAmong<C extends WeighedCell>(cells: readonly C[]): C[] {
  return cells.filter(
    (cell) => cell.printEvidence <= NEEDED[isAnchor(cell) || isOption(cell) ? "labelled" : "supported"],
  );
}

/** The left and right margins of a column's text. */
export function marginsOf(cells: readonly Cell[]): [left: number, right: number] {
  const text = cells.filter((cell) => isProse(cell) || isAnchor(cell));
  const edges = (side: number) => (text.length > 0 ? text : cells).map(({ place }) => place[side]);
  return [quantile(edges(0), LEFT_QUANTILE), quantile(edges(2), RIGHT_QUANTILE)];
}

/** A column's rows, less the cells that only look like print: neat working, and the letters on a figure. */
export function printedRowsOf<C extends WeighedCell>(cells: readonly C[]): C[][] {
  const [left] = marginsOf(cells.filter(({ printEvidence }) => printEvidence > NEEDED.wordedAtMargin));
  return rowsOf(cells).flatMap((row) => {
    const entries = row.filter(({ printEvidence }) => printEvidence > NEEDED.amongEntries);
    const alone = row.filter((cell) => cell.isExact || cell.printEvidence > neededAlone(cell, left));
    const kept = new Set([...alone, ...(entries.length >= LEAST_ENTRIES ? entries : [])]);
    const hasOptions = [...kept].some(isOption);
    for (const cell of [...row, ...row.toReversed()]) {
      const isBeside = [...kept].some((other) => overlapX(other.place, cell.place) > -NEAR);
      const needed = isBeside ? neededBesidePrint(cell) : hasOptions ? neededAmongOptions(cell) : Infinity;
      if (cell.printEvidence > needed && cell.place[2] > left - AT_MARGIN) kept.add(cell);
    }
    return kept.size > 0 ? [row.filter((cell) => kept.has(cell))] : [];
  });
}

function neededAlone(cell: Cell, margin: number): number {
  const text = plainOf(cell);
  const atMargin = Math.abs(cell.place[0] - margin - USUAL_INDENT) < AT_MARGIN;
  if (isAnchor(cell) || isOption(cell)) return atMargin ? -Infinity : NEEDED.supported;
  if (cell.place[2] < margin - AT_MARGIN) return Infinity;
  if (atMargin && (isLabelled(cell) || printedNumberOf(text))) return 0;
  if (atMargin && latexIn(cell.spans).some((latex) => latex.includes("\\frac"))) return NEEDED.supported;
  if (wordiness(text) > 1 || text.includes(BLANK)) return atMargin ? NEEDED.wordedAtMargin : NEEDED.worded;
  return atMargin ? NEEDED.atMargin : NEEDED.alone;
}

function neededBesidePrint(cell: Cell): number {
  const text = plainOf(cell);
  return text.length > LONGEST_SPECK || (text.includes(FORMULA) && text.length > 1) ? NEEDED.supported : 0;
}

/** On a row of options, a cell that starts with a dot after a character or two is one whose letter was misread. */
function neededAmongOptions(cell: Cell): number {
  const text = plainOf(cell);
  if (/^.{1,4}[.．。]\s?\D/.test(text)) return NEEDED.supported;
  return /\w/.test(text) || text.includes(FORMULA) ? NEEDED.wordedAtMargin : Infinity;
}

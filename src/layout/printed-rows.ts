import { quantile } from "../base/stats.ts";
import { overlapX } from "../image/geometry.ts";
import { OPTION_LABEL, printedNumberOf } from "./labels.ts";
import { BLANK, wordiness } from "../exam/questions/notation.ts";
import { type Cell, isAnchor, isLabelled, isProse } from "./cell.ts";
import { rowsOf } from "./rows.ts";

export interface WeighedCell extends Cell {
  readonly printEvidence: number;
}

/** The print evidence that a cell needs: with a label or beside print, with words, and with nothing else to go on. */
const [SUPPORTED, WORDED, ALONE] = [-1.5, 0.5, 5];
/** The widest gap, in text heights, over which print vouches for its neighbour. */
const NEAR = 2.2;

/** The cells that are what is left of handwriting. The rest might be print. */
export function handwritingAmong<C extends WeighedCell>(cells: readonly C[]): C[] {
  return cells.filter(
    (cell) => cell.printEvidence <= (isAnchor(cell) || OPTION_LABEL.test(cell.text) ? 3 : 1) * SUPPORTED,
  );
}

/** The left and right margins of a column's text. */
export function marginsOf(cells: readonly Cell[]): [left: number, right: number] {
  const text = cells.filter((cell) => isProse(cell) || isAnchor(cell));
  const places = (text.length > 0 ? text : cells).map(({ place }) => place);
  return [
    quantile(
      places.map((place) => place[0]),
      0.15,
    ),
    quantile(
      places.map((place) => place[2]),
      0.9,
    ),
  ];
}

/** A column's rows, less the scraps that only look like print: neat working, and the letters on a figure. */
export function printedRowsOf<C extends WeighedCell>(cells: readonly C[]): C[][] {
  const [left] = marginsOf(cells.filter(({ printEvidence }) => printEvidence > WORDED));
  const standsAlone = (cell: C): boolean => {
    const { text, place, printEvidence } = cell;
    const atMargin = Math.abs(place[0] - left - 1) < 3;
    if (isAnchor(cell) || OPTION_LABEL.test(text)) return atMargin || printEvidence > SUPPORTED;
    if (place[2] < left - 3) return false;
    if (atMargin && (isLabelled(cell) || printedNumberOf(text))) return printEvidence > 0;
    if (text.includes("\\frac") && atMargin) return printEvidence > SUPPORTED;
    if (wordiness(text) >= 2 || text.includes(BLANK)) return printEvidence > (atMargin ? WORDED : 3);
    return printEvidence > (atMargin ? ALONE / 3 : ALONE);
  };
  return rowsOf(cells).flatMap((row) => {
    // No entry of a table or a matrix says much, but several level ones do.
    const entries = row.filter(({ printEvidence }) => printEvidence > 1.5);
    const kept = new Set([...row.filter(standsAlone), ...(entries.length >= 3 ? entries : [])]);
    const hasOptions = [...kept].some(({ text }) => OPTION_LABEL.test(text));
    for (const cell of [...row, ...row.toReversed()]) {
      const isBeside = [...kept].some((other) => overlapX(other.place, cell.place) > -NEAR);
      const needed = isBeside
        ? cell.text.length > 3
          ? SUPPORTED
          : 0
        : hasOptions
          ? evidenceAmongOptions(cell)
          : Infinity;
      if (cell.printEvidence > needed && cell.place[2] > left - 3) kept.add(cell);
    }
    return kept.size > 0 ? [row.filter((cell) => kept.has(cell))] : [];
  });
}

/** On a row of options, a cell that starts with a dot after a character or two is one whose letter was misread. */
function evidenceAmongOptions({ text }: Cell): number {
  if (/^.{1,4}[.．。]\s?\D/.test(text)) return SUPPORTED;
  return /\w/.test(text) ? WORDED : Infinity;
}

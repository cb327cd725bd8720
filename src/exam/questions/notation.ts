import { HAN } from "../../base/han.ts";
import type { Box } from "../../image/geometry.ts";

// A line's text is plain characters, exactly as on the page, but for its formulas. Each of those is LaTeX between
// these brackets, so that the two can never be confused.
const [OPEN, CLOSE] = ["⟦", "⟧"];

export const BLANK = "____";

/** Matches one piece of marked LaTeX, and captures it. */
export const MARKED_LATEX = /⟦([^⟦⟧]*)⟧/g;

export function markLatex(latex: string): string {
  return `${OPEN}${latex}${CLOSE}`;
}

/** A stretch of a line's text: a character or a formula. */
export interface Piece {
  text: string;
  /** The chance that any one of its symbols is right. */
  confidence: number;
  /** Its box on the flattened page, in pixels. */
  inSheet?: Box;
}

/** Where something lies over the print. */
export const HIDDEN = "[hidden]";

/** Matches a ruled table, and captures its rows. */
export const MARKED_TABLE = /⟬([^⟬⟭]*)⟭/g;
const [NEXT_ROW, NEXT_CELL] = ["␞", "␟"];

export function markTable(rows: string[][]): string {
  return `⟬${rows.map((cells) => cells.join(NEXT_CELL)).join(NEXT_ROW)}⟭`;
}

/** The cells of what `MARKED_TABLE` has captured. */
export function cellsOf(table: string): string[][] {
  return table.split(NEXT_ROW).map((row) => row.split(NEXT_CELL));
}

export function countOf(text: string, pattern: RegExp): number {
  return text.match(new RegExp(pattern, "gu"))?.length ?? 0;
}

/** How much running language a text holds: Chinese characters, plus English words counted as two each. */
export function wordiness(text: string): number {
  const plain = text.replace(MARKED_LATEX, " ");
  return (
    countOf(plain, HAN) +
    2 * countOf(plain, /\b(?!sin|cos|tan|log|lim)[A-Za-z][a-z]*[aeiouy][a-z]+|\b(?:of|is|in|to|be|an|if)\b/u)
  );
}

import { latexIn, plainOf } from "../document/plain-text.ts";
import type { Spans } from "../document/spans.ts";
import { wordiness } from "../exam/locale/index.ts";
import type { Box } from "../image/geometry.ts";
import { isHeading, OPTION_LABEL, PART_LABEL, printedNumberOf } from "./labels.ts";

/** A run of text as layout sees it. */
export interface Cell {
  readonly spans: Spans;
  /** On the flattened page, in text heights. */
  readonly place: Box;
}

/** In Chinese characters: more language than an option or a figure's label mostly has. */
const LEAST_PROSE = 6;

export const isOption = (cell: Pick<Cell, "spans">): boolean => OPTION_LABEL.test(plainOf(cell));

/** Running text, as against an option, a formula or a label. */
export const isProse = (cell: Cell): boolean => wordiness(plainOf(cell)) >= LEAST_PROSE && !isOption(cell);

/** Whether a text holds a sum or an equation. */
export const hasArithmetic = (text: Pick<Cell, "spans">): boolean =>
  [plainOf(text), ...latexIn(text.spans)].some((part) => /[=+×÷]/.test(part));

/** Whether a cell looks like the start of a question or a section. */
export function isAnchor(cell: Cell): boolean {
  const text = plainOf(cell);
  const number = printedNumberOf(text);
  if (isHeading(text)) return true;
  return !!number && number.style !== "bare" && (wordiness(text.slice(number.length)) > 0 || hasArithmetic(cell));
}

/** Whether a cell starts with an option's letter or a part's label. */
export const isLabelled = (cell: Pick<Cell, "spans">): boolean => isOption(cell) || PART_LABEL.test(plainOf(cell));

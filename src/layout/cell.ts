import type { Box } from "../image/geometry.ts";
import { isHeading, OPTION_LABEL, PART_LABEL, printedNumberOf } from "./labels.ts";
import { wordiness } from "../exam/questions/notation.ts";

/** A run of text as layout sees it. */
export interface Cell {
  readonly text: string;
  /** On the flattened page, in text heights. */
  readonly place: Box;
}

/** Running text, as against an option, a formula or a label. */
export function isProse({ text }: Cell): boolean {
  return wordiness(text) >= 6 && !OPTION_LABEL.test(text);
}

/** Whether a cell looks like the start of a question or a section. */
export function isAnchor({ text }: Cell): boolean {
  const number = printedNumberOf(text);
  return (
    isHeading(text) ||
    (number !== undefined && number.style !== "bare" && (wordiness(number.rest) >= 1 || /[=+×÷]/.test(number.rest)))
  );
}

/** Whether a cell starts with an option's letter or a part's label. */
export function isLabelled({ text }: Cell): boolean {
  return OPTION_LABEL.test(text) || PART_LABEL.test(text);
}

import { plainOf } from "../document/plain-text.ts";
import { hasRole, type Roles } from "../document/roles.ts";
import type { Spans } from "../document/spans.ts";
import { wordiness } from "../exam/locale/index.ts";
import type { Box } from "../image/geometry.ts";

/** A run of text as layout sees it. */
export interface Cell {
  readonly spans: Spans;
  /** On the flattened page, in text heights. */
  readonly place: Box;
  readonly roles?: Roles;
  readonly isExact?: boolean;
}

/** In Chinese characters: more language than an option or a figure's label mostly has. */
const LEAST_PROSE = 6;

export const isOption = (cell: Cell): boolean => hasRole(cell, "option");

/** Running text, as against an option, a formula or a label. */
export const isProse = (cell: Cell): boolean => wordiness(plainOf(cell)) >= LEAST_PROSE && !isOption(cell);

/** Whether a cell starts a question or a section. */
export const isAnchor = (cell: Cell): boolean => hasRole(cell, "question", "heading");

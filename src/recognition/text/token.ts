import type { Item } from "../glyphs/grids.ts";

/** One place of a line, once both readers have had their say. A Chinese character is its own label. */
export interface Token extends Item {
  /** PP-OCR's probability of a space before it. */
  spaceBefore?: number;
}

export const isLetter = (token?: Token): boolean => /^[A-Za-z]$/.test(token?.label ?? "");
export const isDigit = (token?: Token): boolean => /^\d$/.test(token?.label ?? "");

/** A character a token, for patterns to match. Signs, and whatever is off the line, are question marks. */
export function lettersOf(tokens: readonly Token[]): string {
  return tokens.map(({ label, path }) => (label.length === 1 && path.length === 0 ? label : "?")).join("");
}

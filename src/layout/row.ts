import { HAN } from "../base/han.ts";
import type { Cell } from "./cell.ts";

/** One printed row of a column. Distances are in text heights. */
export interface Row {
  /** From left to right. */
  readonly cells: readonly Cell[];
  readonly text: string;
  readonly page: number;
  /** From the column's left margin to its start. */
  readonly indent: number;
  /** From its end to the column's right margin. */
  readonly rightIndent: number;
  /** From the middle of the row above to its own; Infinity at the top of a column. */
  readonly linePitch: number;
  /** The detector's confidence in a question whose first row this is. */
  readonly opensRegion: number;
}

const WIDE_END = /[\p{Script=Han}\u3000-\u303f\uff00-\uffef]$/u;

/** Joins texts as a line break does: with a space in English, and with none in Chinese. */
export function joinTexts(texts: readonly string[]): string {
  return texts.filter(Boolean).reduce((joined, text) => {
    if (joined === "") return text;
    if (/[a-z]{2}-$/.test(joined) && /^[a-z]{2}/.test(text)) return joined.slice(0, -1) + text;
    return WIDE_END.test(joined) || HAN.test(text[0]) || /^[.,;?，。；？]/.test(text)
      ? joined + text
      : `${joined} ${text}`;
  }, "");
}

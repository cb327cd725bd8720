import { gapBetween } from "../glyphs/glyph.ts";
import { BLANK } from "../../exam/questions/notation.ts";
import { isDigit, type Token } from "./token.ts";

/** In heights of a digit: a gap that is a space whatever PP-OCR says, the least that can be one, and a Chinese comma's. */
export const [CLEAR_GAP, LEAST_GAP, WIDE_GAP] = [0.45, 0.22, 0.75];

/** Whether a space stands between two tokens. Chinese has none but where there is a plain gap. */
export function isSpaced(before: Token, after: Token, isChinese: boolean): boolean {
  const gap = gapBetween(before, after);
  if (before.label === "(" && after.label === ")") return true;
  if (/^[.,;:?!)]$/.test(after.label)) return false;
  if (isChinese) return gap > 1.5 * WIDE_GAP && !/^[,;:?!。、“”(]$/.test(before.label) && !/^[(“]$/.test(after.label);
  if (before.label === BLANK || after.label === BLANK) return true;
  if (isDigit(before) && isDigit(after)) return gap > 1.3 * CLEAR_GAP;
  return gap > CLEAR_GAP || (after.spaceBefore ?? 0) > (gap > LEAST_GAP ? 0.03 : 0.6);
}

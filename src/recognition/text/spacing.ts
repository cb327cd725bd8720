import { HAN } from "../../base/han.ts";
import { BLANK } from "../../document/spans.ts";
import { gapBetween } from "../glyphs/glyph.ts";
import { isDigit, type Token } from "./token.ts";

/** In heights of a digit: a gap that is a space whatever PP-OCR says, the least that can be one, and a Chinese comma's. */
export const [CLEAR_GAP, LEAST_GAP, WIDE_GAP] = [0.45, 0.22, 0.75];
/** And the gaps that are a space in Chinese, where a comma leaves much paper, and between digits, where a 1 does. */
const [CHINESE_SPACE, BETWEEN_NUMBERS] = [1.5 * WIDE_GAP, 1.3 * CLEAR_GAP];
/** PP-OCR's probability of a space that counts where there is a gap, and where there is none. */
export const [FAINT_SPACE, SURE_SPACE] = [0.03, 0.6];

/** Whether a space stands between two tokens. Chinese has none but where there is a plain gap. */
export function isSpaced(before: Token, after: Token, isChinese: boolean): boolean {
  const gap = gapBetween(before, after);
  if (before.label === "(" && after.label === ")") return true;
  if (before.setting && after.setting)
    return isSetApart(before.setting, after.setting, HAN.test(before.label + after.label));
  if (/^[.,;:?!)]$/.test(after.label)) return false;
  if (isChinese) return gap > CHINESE_SPACE && !/^[,;:?!。、“”(]$/.test(before.label) && !/^[(“]$/.test(after.label);
  if (before.label === BLANK || after.label === BLANK) return true;
  if (isDigit(before) && isDigit(after)) return gap > BETWEEN_NUMBERS;
  return gap > CLEAR_GAP || (after.character?.spaceBefore ?? 0) > (gap > LEAST_GAP ? FAINT_SPACE : SURE_SPACE);
}

type Setting = NonNullable<Token["setting"]>;

/** In ems: the least gap that is a space where the layer has one, where it has none, and beside a Chinese character. */
const SET_GAPS = { claimed: 0.05, unclaimed: 0.2, chinese: 0.8 };

function isSetApart(before: Setting, { advance, size, followsSpace }: Setting, isByChinese: boolean): boolean {
  return (
    advance[0] - before.advance[1] > size * SET_GAPS[isByChinese ? "chinese" : followsSpace ? "claimed" : "unclaimed"]
  );
}

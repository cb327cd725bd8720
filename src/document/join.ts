import { HAN } from "../base/han.ts";
import { plainText, slice } from "./plain-text.ts";
import { merged, type Span, type Spans, textSpans } from "./spans.ts";

const WIDE_END = /[\p{Script=Han}\u3000-\u303f\uff00-\uffef]$/u;
/** The words that commonly start a compound, whose hyphen stays: right-angled, two-digit. */
const COMPOUND =
  /\b(?:right|left|well|self|half|high|low|long|short|open|real|one|two|three|five|first|second|third)-$/i;

/** Joins texts as a line break does: with a space in English, with none in Chinese, and without a word's hyphen. */
export function joinLines(lines: readonly Spans[]): Span[] {
  let joined: Span[] = [];
  for (const line of lines.filter((spans) => spans.length > 0)) {
    const [before, after] = [plainText(joined), plainText(line)];
    const isHyphenated = /\p{Ll}{2}[-‐]$/u.test(before) && /^\p{Ll}{2}/u.test(after);
    const isBroken = isHyphenated && !COMPOUND.test(before);
    const isTight =
      before === "" || isHyphenated || WIDE_END.test(before) || HAN.test(after[0]) || /^[.,;?，。；？]/.test(after);
    const start = isBroken ? slice(joined, 0, before.length - 1) : isTight ? joined : [...joined, ...textSpans(" ")];
    joined = merged([...start, ...line]);
  }
  return joined;
}

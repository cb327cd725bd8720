import { BLANK } from "../exam/notation.ts";
import { type Box, centreOf, unionOf, widthOf } from "../image/geometry.ts";
import { mean, sum } from "../stats.ts";
import type { WeighedGlyph } from "./handwriting.ts";
import { middleOf, type Span } from "./spans.ts";

/** In text heights: how far below a line's middle a blank's rule lies, and the widest gap between it and the text. */
const [MIN_DROP, MAX_DROP, MAX_GAP] = [0.2, 0.85, 1.5];

/** Whether a rule lies on a span's baseline, within or next to it. */
export function isOnBaseline(rule: Box, span: Span): boolean {
  const gap = Math.max(rule[0] - span.right, span.left - rule[2]) / span.height;
  const x = Math.min(Math.max(rule[0], span.left), span.right);
  const drop = (centreOf(rule)[1] - middleOf(span, x)) / span.height;
  return gap <= MAX_GAP && drop >= MIN_DROP && drop <= MAX_DROP;
}

/** Joins the pieces of a rule that writing has broken up. */
export function joinRules(rules: Box[], textHeight: number): Box[] {
  const joined: Box[] = [];
  for (const rule of rules.toSorted((a, b) => a[0] - b[0])) {
    const before = joined.findIndex(
      (box) => rule[0] - box[2] < textHeight && Math.abs(centreOf(box)[1] - centreOf(rule)[1]) < 0.2 * textHeight,
    );
    if (before < 0) joined.push(rule);
    else joined[before] = unionOf([joined[before], rule]);
  }
  return joined;
}

/** Puts a blank in place of whatever is written on a rule. A rule under print is an underline, and changes nothing. */
export function withBlank(glyphs: WeighedGlyph[], rule: Box, textHeight: number): WeighedGlyph[] {
  const above = glyphs.filter(({ x }) => x > rule[0] && x < rule[2]);
  const filled = above.length > 0 ? (above[above.length - 1].x - above[0].x + textHeight) / widthOf(rule) : 0;
  const evidence = above.map((glyph) => glyph.evidence);
  // A pupil's answer seldom fills its blank from end to end, and is plainly handwritten if it does.
  const isUnderline =
    (filled > 0.7 && (mean(evidence) > -0.7 || widthOf(rule) < 2.5 * textHeight)) || sum(evidence) > 4;
  const before = glyphs.filter(({ x }) => x <= rule[0]);
  const hasText =
    sum(glyphs.filter((glyph) => !above.includes(glyph)).map((glyph) => glyph.evidence)) > (before.length > 0 ? 0 : 3);
  if (isUnderline || !hasText) return glyphs;
  const box: Box = [rule[0], rule[1] - textHeight, rule[2], rule[3]];
  const blank = {
    text: BLANK,
    x: centreOf(rule)[0],
    box,
    isMeasured: true,
    confidence: 1,
    spaceBefore: 0,
    evidence: 0.5,
  };
  return [...glyphs.filter((glyph) => !above.includes(glyph)), blank].sort((a, b) => a.x - b.x);
}

/** The grey that an erased rule leaves at its ends gets read as a stop or a dash. A real stop follows it, and has ink. */
export function isHalo({ text, x, box, isMeasured }: WeighedGlyph, rule: Box, textHeight: number): boolean {
  if (x < rule[0] - 0.6 * textHeight || x > rule[2] + textHeight) return false;
  if (text === ".") return !isMeasured || x < rule[0];
  return text === "_" || (text === "-" && (!isMeasured || box[1] > rule[1] - 0.1 * textHeight));
}

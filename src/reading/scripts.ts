import { markLatex } from "../exam/notation.ts";
import { heightOf } from "../image/geometry.ts";
import { median } from "../stats.ts";
import type { Glyph } from "./glyph.ts";

const BASE = /^[A-Za-zα-ω0-9)）]$/;
/** Characters whose foot is on the baseline. */
const STANDING = /^[A-IK-PR-Zabcdehkmnorstuvwxz0-9]$/;

/** Marks exponents and indices, which the recogniser reads as if they stood on the line. */
export function withScripts<G extends Glyph>(glyphs: G[], textHeight: number): G[] {
  return glyphs.map((glyph, at) => {
    const script = at > 0 && BASE.test(glyphs[at - 1].text) ? scriptAt(glyphs, at, textHeight) : undefined;
    return script ? { ...glyph, text: markLatex(script) } : glyph;
  });
}

function scriptAt(glyphs: Glyph[], at: number, textHeight: number): string | undefined {
  const [base, { text, box, isMeasured }] = [glyphs[at - 1], glyphs[at]];
  if (text === "²") return "^{2}";
  const [height, gap] = [heightOf(box) / textHeight, (box[0] - base.box[2]) / textHeight];
  if (!isMeasured || height < 0.3 || height > 0.66 || gap > 0.35 || isInWord(glyphs, at)) return undefined;
  const standing = glyphs
    .slice(Math.max(0, at - 6), at + 6)
    .filter((other) => other !== glyphs[at] && other.isMeasured && STANDING.test(other.text));
  const baseline = standing.length > 0 ? median(standing.map((other) => other.box[3])) : base.box[3];
  const [top, foot] = [(baseline - box[1]) / textHeight, (baseline - box[3]) / textHeight];
  if (foot > 0.25 && /^[0-9a-z]$/.test(text)) return `^{${text}}`;
  if (foot > -0.07 || top > 0.45 || !/^[A-Za-zα]$/.test(base.text)) return undefined;
  // The dictionary has no small digits: an index 1 comes out as a comma, though it stands much taller than one.
  if (/^[,，.;；:：il]$/.test(text) && height >= 0.38 && top > 0.18) return "_{1}";
  return /^[0-9onmk]$/.test(text) ? `_{${text.replace("o", "0")}}` : undefined;
}

function isInWord(glyphs: Glyph[], at: number): boolean {
  const near = glyphs.slice(Math.max(0, at - 2), at + 3);
  return /^[a-z]$/.test(glyphs[at].text) && /[a-z]{3}|of/.test(near.map(({ text }) => text).join(""));
}

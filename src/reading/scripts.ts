import { markLatex } from "../exam/notation.ts";
import { heightOf } from "../image/geometry.ts";
import type { Glyph } from "./glyph.ts";

const BASE = /^[A-Za-zα-ω0-9)）]$/;
const DESCENDS = /^[fgjpqy)）β]$/;

/** Marks exponents and indices, which the recogniser reads as if they stood on the line. */
export function withScripts<G extends Glyph>(glyphs: G[], textHeight: number): G[] {
  return glyphs.map((glyph, at) => {
    const base = glyphs[at - 1];
    if (!base || !BASE.test(base.text)) return glyph;
    if (glyph.text === "²") return { ...glyph, text: markLatex("^{2}") };
    const [height, gap] = [heightOf(glyph.box) / textHeight, (glyph.box[0] - base.box[2]) / textHeight];
    if (height < 0.3 || height > 0.64 || gap > 0.3) return glyph;
    const baseline = base.box[3] - (DESCENDS.test(base.text) ? 0.2 * textHeight : 0);
    const [top, foot] = [(baseline - glyph.box[1]) / textHeight, (baseline - glyph.box[3]) / textHeight];
    if (foot > 0.25 && /^[0-9a-z]$/.test(glyph.text) && !/[a-z]{3}/.test(wordAround(glyphs, at))) {
      return { ...glyph, text: markLatex(`^{${glyph.text}}`) };
    }
    if (foot > -0.07 || top > 0.45 || !/^[A-Za-zα]$/.test(base.text)) return glyph;
    // The dictionary has no small digits: an index 1 comes out as a comma, though it stands much taller than one.
    if (/^[,，.;；:：il]$/.test(glyph.text) && height >= 0.4 && top > 0.22)
      return { ...glyph, text: markLatex("_{1}") };
    const index = glyph.text === "o" ? "0" : glyph.text;
    return /^[0-9nmk]$/.test(index) ? { ...glyph, text: markLatex(`_{${index}}`) } : glyph;
  });
}

function wordAround(glyphs: Glyph[], at: number): string {
  return glyphs
    .slice(Math.max(0, at - 2), at + 2)
    .map(({ text }) => text)
    .join("");
}

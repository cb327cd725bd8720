import { chineseFont, type FontFile, firstOf, katexFont, type Letter, latinFont } from "../../ink/fonts.ts";
import { mapPoints } from "../../ink/strokes.ts";
import { UnwritableError } from "../errors.ts";
import type { Sym } from "../notation/nodes.ts";

/** The fonts of one paper. */
export type Typeface = Record<Sym["font"], FontFile>;

const SONG = chineseFont("noto-serif-sc", 480);
const HEI = chineseFont("noto-sans-sc", 600);
const MODERN = katexFont("Main-Regular");
const MODERN_ITALIC = katexFont("Math-Italic");
const AMS = katexFont("AMS-Regular");
const TIMES = latinFont("tinos", "400-normal");
const TIMES_ITALIC = latinFont("tinos", "400-italic");
// KaTeX's AMS font holds the double-struck capitals in place of plain ones, so it comes after the Latin fonts.
const SIGNS = firstOf(MODERN, TIMES, katexFont("Size1-Regular"), AMS, SONG);

/** TeX's prime is made to be raised and shrunk; that of Times stands ready. */
const PRIME: FontFile = (character) => (character === "′" ? TIMES(character) : undefined);

/** Signs that these fonts lack come from TeX's, and Chinese from Song and Hei. */
export function typeface(upright: FontFile, italic: FontFile, bold: FontFile): Typeface {
  return {
    upright: firstOf(PRIME, upright, SIGNS),
    italic: firstOf(italic, MODERN_ITALIC, SIGNS),
    bold: firstOf(bold, HEI, SIGNS),
    "double-struck": (character) => (/[A-Z]/.test(character) ? AMS(character) : undefined),
    script: katexFont("Caligraphic-Regular"),
  };
}

export const TYPEFACES = {
  /** Song type with Times, as Chinese papers and word processors have. */
  times: typeface(TIMES, TIMES_ITALIC, latinFont("tinos", "700-normal")),
  modern: typeface(MODERN, MODERN_ITALIC, katexFont("Main-Bold")),
  sans: typeface(latinFont("arimo", "400-normal"), TIMES_ITALIC, latinFont("arimo", "700-normal")),
};

/** The printed form of a symbol, which may be several characters long. */
export function lettersOf({ text, label, font }: Pick<Sym, "text" | "label" | "font">, fonts: Typeface): Letter {
  const whole: Letter = { outlines: [], advance: 0 };
  for (const character of text) {
    const letter = fonts[font](character);
    if (!letter?.outlines.length) throw new UnwritableError(`no typeface has ${label}`, label);
    if (text === character) return letter;
    whole.outlines.push(...mapPoints(letter.outlines, (x, y) => [x + whole.advance, y]));
    whole.advance += letter.advance;
  }
  return whole;
}

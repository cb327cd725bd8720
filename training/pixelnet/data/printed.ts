import { InputError } from "../../../src/base/errors.ts";
import type { Random } from "../../../src/base/random.ts";
import { type Box, centreOf, grow, heightOf, widthOf } from "../../../src/image/geometry.ts";
import { createRaster, invert } from "../../../src/image/raster.ts";
import { fillOnto } from "../../../src/ink/fill.ts";
import { chineseFont } from "../../../src/ink/fonts.ts";
import { boundsOf, mapPoints, type Stroke } from "../../../src/ink/strokes.ts";
import { formulasIn } from "../../../src/latex/delimiters.ts";
import { COLUMN_RULE, isValidTree } from "../../../src/latex/tree.ts";
import { spellMathematics } from "../../../src/synth/content/formulas.ts";
import type { Grammar } from "../../../src/synth/content/grammar.ts";
import { NOTATION } from "../../../src/synth/content/notation.ts";
import { WORKING } from "../../../src/synth/content/working.ts";
import type { Typeface } from "../../../src/synth/print/typefaces.ts";
import { readQuestionTexts } from "../../mathnet/data/formula-corpus.ts";
import { FontLibrary } from "../../pagenet/data/typefaces.ts";
import { characterLabels } from "./characters.ts";
import { inventColumnSum } from "./column-sums.ts";
import { type FontName, Typesetter, UnsupportedError } from "./mathjax.ts";
import { PRINT } from "./print-grammar.ts";
import { type PrintedSymbol, type PrintedTree, printedTree } from "./printed-tree.ts";
import { DRAWN_DIGIT_PIXELS, type Sample } from "./sample.ts";
import { setAsOnPaper } from "./school-paper.ts";

/** In thousandths of an em. */
const DIGIT_HEIGHT = 680;
const [MOST_SYMBOLS, MOST_PIXELS] = [75, 170_000];
/** Shorter formulas teach little, and the shorter they are, the more of them are passed over. */
const USUAL_SYMBOLS = 14;
const GRAMMAR_DEPTH = 9;
const SHARES = { display: 0.42, special: 0.2, columnSum: 0.025, question: 0.5 };
/** Each as often as it is likely. */
const PAPER_FONTS: FontName[] = ["tex", "tex", "tex", "newcm", "newcm", "stix2", "termes"];
const SCHOOL_FONTS: FontName[] = ["tex", "termes", "termes", "stix2"];
/** The characters that a word processor takes from its text font. */
const FROM_TEXT_FONT = /^[\p{L}\d+=<>×÷≤≥≠∈∩∪⊥∥△∠∞]$/u;

export function drawPrinted({ symbols, edges }: PrintedTree): Sample & { boxes: Box[] } {
  const scale = DRAWN_DIGIT_PIXELS / DIGIT_HEIGHT;
  const frame = grow(boundsOf(symbols.flatMap(({ outlines }) => outlines)), 2 / scale);
  const ink = createRaster(Math.ceil(widthOf(frame) * scale), Math.ceil(heightOf(frame) * scale));
  const placed = symbols.map(({ outlines }) =>
    mapPoints(outlines, (x, y) => [(x - frame[0]) * scale, (y - frame[1]) * scale]),
  );
  for (const outlines of placed) fillOnto(ink, outlines);
  const [labels, styles] = [symbols.map(({ label }) => label), symbols.map(({ style }) => style)];
  return { picture: invert(ink), labels, styles, edges, boxes: placed.map(boundsOf) };
}

/** Typesets invented formulas and those of a folder's questions. */
export class FormulaPrinter {
  readonly #typesetters = new Map(PAPER_FONTS.map((name) => [name, new Typesetter(name)]));
  readonly #labelOf = characterLabels(new Typesetter("tex"));
  readonly #fallback = chineseFont("noto-sans-sc", 400);
  readonly #fonts = new FontLibrary();
  readonly #grammar: Grammar;
  readonly #questions: string[];

  constructor(folder: string) {
    const texts = readQuestionTexts(folder);
    const distinct = (pattern: RegExp) => [...new Set(texts.flatMap((text) => text.match(pattern) ?? []))];
    // A bank may set a whole sentence between its $ signs.
    this.#questions = [...new Set(texts.flatMap(formulasIn))].filter((latex) => !/[a-z]{3} [a-z]{2,} /.test(latex));
    const word = distinct(/(?<= )[A-Za-z][a-z]{1,9}(?= )/g);
    this.#grammar = { ...PRINT, word, chinese: distinct(/\p{Script=Han}{1,3}/gu) };
  }

  /** As TeX sets it, or nearly so. */
  print(random: Random): Promise<Sample> {
    return untilMade(() => this.#attempt(random));
  }

  printAsOnPaper(random: Random): Promise<Sample> {
    return untilMade(async () => {
      const template = random.pick(["<school>", "<school>", "<option>"]);
      const latex = random.chance(SHARES.question)
        ? random.pick(this.#questions)
        : spellMathematics(template, random, NOTATION);
      const tree = setAsOnPaper(
        latex,
        this.#fonts.inventType(random.chance(0.85) ? "zh" : "en", random),
        DIGIT_HEIGHT,
        random,
      );
      const isUsable =
        tree.symbols.length <= MOST_SYMBOLS / 2 && random.chance((2 * tree.symbols.length) / USUAL_SYMBOLS);
      return isUsable ? drawPrinted(tree) : undefined;
    });
  }

  async #attempt(random: Random): Promise<Sample | undefined> {
    const { latex, isSchool } = this.#content(random);
    const isTex = !random.chance(isSchool ? 0.7 : 0.2);
    const typesetter = this.#typesetters.get(random.pick(isSchool ? SCHOOL_FONTS : PAPER_FONTS)) as Typesetter;
    // Word processors leave less room around signs than TeX does.
    const set = !isTex && random.chance(0.5) ? latex.replace(/(?<=[\w)}])[-+=<>](?=[\w(\\])/g, "{$&}") : latex;
    const drawing = await typesetter.draw(set, random.chance(0.8), isTex ? undefined : random);
    const { symbols, edges } = printedTree(drawing, await this.#labelOf);
    if (symbols.length > MOST_SYMBOLS || !random.chance(symbols.length / USUAL_SYMBOLS)) return undefined;

    const { fonts } = this.#fonts.inventType(random.chance(0.6) ? "zh" : "en", random);
    const isRefaced = !isTex && random.chance(0.75);
    const refaced = symbols.map((symbol) => ({
      ...symbol,
      outlines: this.#outlinesOf(symbol, fonts, isRefaced, random),
    }));
    const sample = drawPrinted({ symbols: refaced, edges });
    return sample.picture.data.length <= MOST_PIXELS ? sample : undefined;
  }

  #content(random: Random): { latex: string; isSchool: boolean } {
    const spell = (template: string) => spellMathematics(template, random, this.#grammar, GRAMMAR_DEPTH);
    if (random.chance(SHARES.display)) return { latex: spell("<display>"), isSchool: false };
    if (random.chance(SHARES.special)) return { latex: spell("<special>"), isSchool: random.chance(0.5) };
    if (random.chance(SHARES.columnSum)) {
      const rows = inventColumnSum(random).map((row) =>
        row === COLUMN_RULE ? row : `${row.replace(/^[-+]/, "$&\\;")}\\\\`,
      );
      return { latex: `\\begin{array}{r}${rows.join(" ")}\\end{array}`, isSchool: true };
    }
    if (random.chance(SHARES.question)) return { latex: random.pick(this.#questions), isSchool: true };
    const template = random.pick(["<school>", "<school>", "<option>", "<statement>", "<note>"]);
    return { latex: spellMathematics(template, random, WORKING), isSchool: true };
  }

  /** A glyph of another font takes the place of MathJax's, as high as it and no wider. */
  #outlinesOf(
    { character, style, outlines }: PrintedSymbol,
    fonts: Typeface,
    isRefaced: boolean,
    random: Random,
  ): Stroke[] {
    const isMissing =
      outlines.length === 1 && outlines[0].length === 4 && /[\u2460-\u2473\u3000-\uffef]/.test(character);
    const font = style === "italic" || style === "upright" || style === "bold" ? fonts[style] : undefined;
    const other = isMissing
      ? (random.chance(0.85) && fonts.upright(character)) || this.#fallback(character)
      : isRefaced && FROM_TEXT_FONT.test(character) && font?.(character);
    if (!other || other.outlines.length === 0) return outlines;
    const [from, to] = [boundsOf(other.outlines), boundsOf(outlines)];
    const longer = Math.max(widthOf(from), heightOf(from));
    const down = isMissing ? heightOf(to) / Math.max(longer, 1.3) : heightOf(to) / heightOf(from);
    const across = Math.min(down, (1.12 * widthOf(to)) / widthOf(from));
    const [[x0, y0], [x1, y1]] = [centreOf(from), centreOf(to)];
    const sink = isMissing && /\p{P}/u.test(character) ? y0 * down + 0.38 * heightOf(to) : 0;
    return mapPoints(other.outlines, (x, y) => [x1 + (x - x0) * across, y1 + sink + (y - y0) * down]);
  }
}

async function untilMade(attempt: () => Promise<Sample | undefined>): Promise<Sample> {
  while (true) {
    const sample = await attempt().catch((error) => {
      if (!(error instanceof UnsupportedError || error instanceof InputError)) throw error;
    });
    if (sample && isValidTree(sample)) return sample;
  }
}

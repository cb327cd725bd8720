// A layer's characters as glyphs, each in a unit that the geometry of formulas can move about.
import { runsOf } from "../../base/lists.ts";
import type { Step, Style } from "../../document/glyph.ts";
import { BLANK } from "../../document/spans.ts";
import { type Box, centreOf, heightOf, overlapX, unionOf, widthOf } from "../../image/geometry.ts";
import { labelOf } from "../../latex/characters.ts";
import type { Item } from "../glyphs/grids.ts";
import { TALL } from "../glyphs/vocabulary.ts";
import { TEX_EXTENSION } from "./brackets.ts";
import type { MarkedCharacter } from "./marks.ts";

/** A character, or a construct with all that it holds. */
export interface Atom {
  glyphs: Item[];
  box: Box;
  baseline: number;
  size: number;
  /** Where its scripts would start. */
  end: number;
  /** The label of a lone character, or of the base of scripts. */
  label?: string;
}

/** In ems: the height of a digit, and of a fraction's bar over the baseline. */
export const [DIGIT_HEIGHT, AXIS_HEIGHT] = [0.68, 0.25];
/** In ems: a sign taller than this is centred on the axis, wherever its font puts its baseline. */
const BIG = 1.12;
/** In ems: a bracket taller than this may hold two rows. */
const TWO_ROWS = 2.1;
const MATH_FONT = /CM(?:MI|SY|EX)|MS[AB]M|Math|[tp]x(?:mi|sy)/i;
const MATH_LETTER = /[\u{1d400}-\u{1d7ff}ℎ]/u;
const OPERATOR = /^[=+<>×÷−±≤≥≠≈∈⊥∥△∠√∑∫]$/;
const WORD = /^\p{Lu}?\p{Ll}*[aeiouyà-ÿ]\p{Ll}*$/u;
/** No name of a variable is as long as this. */
const SHORTEST_WORD = 3;
const [RAISED, LOWERED, VULGAR] = [/[⁰¹²³⁴-⁾ⁿ]/, /[₀-₎]/, /[¼-¾⅐-⅞]/];
/** For each accent that may be set as a character of its own: its combining form, and its step in a formula. */
const ACCENTS = new Map<string, [mark: string, step?: Step]>(
  Object.entries<[string, Step?]>({
    "`ˋ": ["\u0300"],
    "´ˊ": ["\u0301"],
    "ˆ^": ["\u0302", "hat"],
    "˜": ["\u0303", "tilde"],
    "¯ˉ": ["\u0304", "bar"],
    "˘": ["\u0306"],
    "˙": ["\u0307", "dot"],
    "¨": ["\u0308"],
    "˚": ["\u030a"],
    ˇ: ["\u030c"],
    "¸": ["\u0327"],
    "→": ["\u20d7", "vec"],
  }).flatMap(([signs, accent]) => [...signs, accent[0]].map((sign) => [sign, accent] as [string, [string, Step?]])),
);
/** In ems: the most paper between an accent and its letter. */
const ACCENT_GAP = 0.35;

export function atomsOf(characters: readonly MarkedCharacter[]): Atom[] {
  const { bases, steps } = withAccents(characters);
  const words = runsOf(bases, isInWord);
  return words.flatMap((word, at) => {
    if (word.length > 1 && !word[0].mark && word.every(({ text }) => text === "_"))
      return atomOf(wholeOf(word), BLANK, "prose");
    const style = styleOf(word, words[at - 1], words[at + 1]);
    return word.map((character) => atomOf(character, labelIn(character, style), style, steps.get(character)));
  });
}

const isLetter = (text: string): boolean => /^[\p{L}\p{M}]+$/u.test(text) && !/\p{Script=Han}/u.test(text);

function isInWord(before: MarkedCharacter, after: MarkedCharacter): boolean {
  const isNext = Math.abs(after.advance[0] - before.advance[1]) < AXIS_HEIGHT * after.size && !after.followsSpace;
  const isAlike = before.font.isItalic === after.font.isItalic && Math.abs(before.baseline - after.baseline) < 1;
  return isNext && isAlike && (isLetter(before.text + after.text) || before.text + after.text === "__");
}

const wholeOf = (run: MarkedCharacter[]): MarkedCharacter => ({
  ...run[0],
  box: unionOf(run.map(({ box }) => box)),
  advance: [run[0].advance[0], run[run.length - 1].advance[1]],
});

const spelt = (word: MarkedCharacter[] = []): string => word.map(({ text }) => text).join("");

function styleOf(word: MarkedCharacter[], before: MarkedCharacter[] = [], after: MarkedCharacter[] = []): Style {
  const [text, { font }] = [spelt(word), word[0]];
  if (word[0].mark === "code") return "prose";
  if (MATH_FONT.test(font.name) || MATH_LETTER.test(text) || OPERATOR.test(text)) return "formula";
  if (!isLetter(text)) return "prose";
  const isWord = (run: MarkedCharacter[]) =>
    run.length >= SHORTEST_WORD && WORD.test(spelt(run)) && run[0].font === font;
  const isByOperator = [before, after].some((run) => OPERATOR.test(spelt(run)));
  // Italics set variables, and sentences too. Upright letters are variables only beside a sign.
  if (font.isItalic)
    return isWord(word) || (!isByOperator && text.length > 1 && [before, after].some(isWord)) ? "prose" : "formula";
  const isName = (word.length < SHORTEST_WORD && !WORD.test(text)) || word.length === 1 || text === text.toUpperCase();
  return (isName && isByOperator) || /^\p{Script=Greek}$/u.test(text) ? "formula" : "prose";
}

function labelIn({ text, font, mark }: MarkedCharacter, style: Style): string {
  if ((style === "prose" && isLetter(text)) || mark === "code") return text;
  const plain = [MATH_LETTER, RAISED, LOWERED].some((kind) => kind.test(text)) ? text.normalize("NFKC") : text;
  const alphabet = /MSBM/i.test(font.name) ? "\\mathbb" : /CMSY|MathSymbols/i.test(font.name) ? "\\mathcal" : undefined;
  return alphabet && /^[A-Z]$/.test(plain) ? `${alphabet}{${plain}}` : labelOf(plain);
}

function atomOf(character: MarkedCharacter, label: string, style: Style, accent?: Step): Atom {
  const { text, box, size, advance, followsSpace } = character;
  const isBig = heightOf(box) > BIG * size || text === "√" || TEX_EXTENSION.test(character.font.name);
  const baseline = isBig ? centreOf(box)[1] + AXIS_HEIGHT * size : character.baseline;
  const digit = DIGIT_HEIGHT * size;
  const glyph = (name: string, path: Step[], place = box): Item => ({
    label: name,
    style: path.length > 0 ? "formula" : style,
    path,
    box: label === BLANK ? [box[0], baseline - digit, box[2], box[3]] : place,
    axis: baseline - digit / 2,
    digit,
    objectness: 1,
    confidence: 1,
    classProbabilities: new Map([[name, 1]]),
    setting: { advance, size, followsSpace, isBold: character.font.isBold, mark: character.mark },
  });
  const script: Step | undefined = RAISED.test(text) || text === "°" ? "sup" : LOWERED.test(text) ? "sub" : undefined;
  const [over, , under] = VULGAR.test(text) ? text.normalize("NFKC").split(/(⁄)/) : [];
  const middle = centreOf(box)[1];
  const glyphs = over
    ? [
        glyph(over, ["numerator"], box.with(3, middle) as Box),
        glyph(under, ["denominator"], box.with(1, middle) as Box),
      ]
    : [
        glyph(
          /^[([{|)\]]$/.test(text) && heightOf(box) > TWO_ROWS * size ? TALL + label : label,
          [script, accent].filter((step) => step !== undefined),
        ),
      ];
  return { glyphs, box, baseline, size, end: advance[1], label };
}

/** Takes out the accents that are characters of their own. One joins its letter in a word, and is a step in a formula. */
function withAccents(characters: readonly MarkedCharacter[]) {
  const steps = new Map<MarkedCharacter, Step>();
  const bases: (MarkedCharacter | undefined)[] = [...characters];
  for (const [at, { text, box, size, followsSpace }] of characters.entries()) {
    const [mark, step] = ACCENTS.get(text) ?? [];
    const isUnder = (other?: MarkedCharacter) =>
      !!other &&
      /^[\p{L}\d]/u.test(other.text) &&
      !ACCENTS.has(other.text) &&
      overlapX(other.box, box) > Math.min(widthOf(box), widthOf(other.box)) / 2 &&
      (Math.abs(other.box[1] - box[3]) < ACCENT_GAP * size || text === "¸");
    // It is drawn just before its letters, or just after them.
    const places = mark ? [at + 1, at - 1, at + 2, at - 2].filter((place) => isUnder(bases[place])) : [];
    if (places.length > 0) bases[at] = undefined;
    for (const place of places) {
      const base = bases[place] as MarkedCharacter;
      const isInFormula =
        MATH_FONT.test(base.font.name) || MATH_LETTER.test(base.text) || /\d/.test(base.text) || step === "vec";
      const joined = step && isInFormula ? base.text : (base.text.replace("ı", "i") + mark).normalize();
      bases[place] = { ...base, text: joined, followsSpace: place === at + 1 ? followsSpace : base.followsSpace };
      if (step && isInFormula) steps.set(bases[place], step);
    }
  }
  return { bases: bases.filter((base) => base !== undefined), steps };
}

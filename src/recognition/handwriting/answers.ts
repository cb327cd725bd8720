// A short answer is worth reading three ways: by PP-OCR, by the formula recogniser and by the page network.

import { HAN } from "../../base/han.ts";
import { maxBy, mean, sum } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import type { Source, Span } from "../../document/spans.ts";
import { formulaSpan, textSpans } from "../../document/spans.ts";
import { heightOf, unionOf, widthOf } from "../../image/geometry.ts";
import { type Raster, resize, toRgb } from "../../image/raster.ts";
import type { Formula } from "../formula/recogniser.ts";
import { spanOf } from "../formula/span.ts";
import { fromLeft } from "../glyphs/glyph.ts";
import { latexOf, meanConfidence } from "../glyphs/grids.ts";
import { type PageNetwork, TEXT_HEIGHT } from "../glyphs/network.ts";
import { LINE_HEIGHT, type Recogniser, spansOfCharacters, textOf } from "../ocr/recognise.ts";
import type { HandwritingCrop } from "./crops.ts";
import { isWords, mayBeWords } from "./word-lines.ts";

export interface Reading {
  text: string;
  confidence: number;
}

/** A reading that has been settled on. */
export interface Written {
  spans: Span[];
  confidence: number;
}

export const asWords = ({ text, confidence }: Reading, source: Source = "words"): Written => ({
  spans: textSpans(text, { source, probability: confidence }),
  confidence,
});

export interface AnswerReaders {
  recognise: Recogniser;
  pageNetwork: PageNetwork;
  /** A line of working comes with the height of its digits, and is read in haste. */
  readFormula(picture: Raster, workingDigit?: number): Promise<Formula | undefined>;
  readWords(picture: Raster): Promise<Reading | undefined>;
  /** The likeliest of the user's list of answers, if there is one. */
  chooseWord(picture: Raster): Promise<Reading | undefined>;
}

const LETTERS = [..."ABCD"];
/** What PP-OCR makes of each letter when it is written carelessly. */
const LOOK_ALIKES = ["aΛ4", "8βRb3", "c(<LG", "0OoPp"];
const NOTHING: Reading = { text: "", confidence: 0 };
/** Four letters are at most this many times as wide as high. */
const WIDEST_CHOICE = 4;
/** Where the page network's two inferences agree so surely, PP-OCR is not asked. */
const AGREED = 0.7;
/** A word of the user's list is taken from this confidence. */
const LISTED = 0.6;
/** Against the tallest glyph: a lower one is a dot or a stray stroke, and no letter. */
const LEAST_LETTER_HEIGHT = 0.45;
/** The share of their confidence that letters keep if they repeat or are out of order, as an answer's seldom are. */
const DISORDERED = 0.5;
/** In characters: from this length, a reading that is no choice counts in full against the letters. */
const FULL_VETO = 3;
/** In pixels: how high a choice is shown to the page network. */
const CHOICE_HEIGHT = 30;
/** An entry is shown at this share of its own height, within bounds in pixels that keep it near the trained size. */
const ENTRY_HEIGHT = { share: 0.6, least: 22, most: 48 };
/** A fainter glyph is more likely a stray stroke, and would spoil the reading. */
const LEAST_OBJECTNESS = 0.3;
/** Glyphs' boxes span about this share of their ink. */
const TIGHT_BOXES = 0.85;
/** Words that PP-OCR reads with this confidence in every character need no vote. */
const SURE_WORDS = 0.6;

const PUNCTUATION = /[.,·。、，:'"`)）]/;
const LATIN_WORD = /[a-z]{3}/;
/** What PP-OCR can read of a formula: one row of plain signs. */
const PLAIN_FORMULA = /^[\w+\-=<>()[\].,/ ]+$/;
/** What is left of the blank's line may be read as a dash or a dot. A dot before a digit is kept, for `.5`. */
const RULE_REMAINS = /^,+|^\.+(?!\d)|[.,]+$|(?<=\d)-+$/g;
const FRACTION = /^\\frac\{\d+\}\{\d+\}$/;
const NUMBER = /^-?(?:[\d.]*(?:\\sqrt\{\d+\}|\\pi)?|\\frac\{.+\}\{\d+\})$/;

/** The letters of options that glyphs spell, in their order. */
export function lettersIn(glyphs: readonly Glyph[]): Reading {
  const tallest = Math.max(...glyphs.map(({ box }) => heightOf(box)));
  const letters = fromLeft(glyphs)
    .filter(({ box }) => heightOf(box) > LEAST_LETTER_HEIGHT * tallest)
    .map(({ classProbabilities, objectness }) => {
      const letter = maxBy(LETTERS, (label) => classProbabilities.get(label) ?? 0) as string;
      return { letter, confidence: objectness * (classProbabilities.get(letter) ?? 0) };
    });
  return inOrder(letters);
}

function inOrder(letters: { letter: string; confidence: number }[]): Reading {
  const text = letters.map(({ letter }) => letter).join("");
  const sorted = [...new Set(text)].sort().join("");
  return {
    text: sorted,
    confidence: mean(letters.map(({ confidence }) => confidence)) * (sorted === text ? 1 : DISORDERED),
  };
}

/** Reads a handwriting crop as the letters of options. `seen` are the written glyphs that were found in its place on the page. */
export async function readChoice(
  crop: HandwritingCrop,
  seen: readonly Glyph[],
  readers: AnswerReaders,
): Promise<Reading> {
  if (widthOf(crop.box) > WIDEST_CHOICE * heightOf(crop.box)) return NOTHING;
  const byNetwork = [lettersIn(seen), lettersIn(await glyphsIn(crop, CHOICE_HEIGHT, readers))];
  const agreed = vote(byNetwork);
  if (agreed.confidence > AGREED) return agreed;
  const characters = await charactersIn(crop, readers);
  const letters = characters
    .filter(({ text }) => !PUNCTUATION.test(text))
    .map(({ text, confidence }) => {
      const plain = text.normalize("NFKC");
      const alike = LETTERS[LOOK_ALIKES.findIndex((signs) => signs.includes(plain))];
      if (LETTERS.includes(plain) || plain === "c") return { letter: plain.toUpperCase(), confidence };
      return { letter: alike ?? "?", confidence: alike ? confidence / 2 : confidence };
    });
  const byOcr = inOrder(letters);
  // Its vote is against any letters if it reads something else.
  const against = byOcr.text.includes("?") ? byOcr.confidence * Math.min(1, letters.length / FULL_VETO) : 0;
  const best = vote([...byNetwork, byOcr.text.includes("?") ? NOTHING : byOcr]);
  return { text: best.text, confidence: best.confidence * (1 - against) };
}

/** Reads a handwriting crop as a number, a short formula or a few words. */
export async function readEntry(crop: HandwritingCrop, readers: AnswerReaders): Promise<Written> {
  const listed = await readers.chooseWord(crop.picture);
  if (listed && listed.confidence > LISTED) return asWords(listed);
  const height = Math.min(ENTRY_HEIGHT.most, Math.max(ENTRY_HEIGHT.least, ENTRY_HEIGHT.share * heightOf(crop.box)));
  const [characters, glyphs, formula] = await Promise.all([
    charactersIn(crop, readers),
    glyphsIn(crop, height, readers),
    readers.readFormula(crop.picture),
  ]);
  const words = textOf(characters);
  const sure = Math.min(...characters.map(({ confidence }) => confidence), 1);
  // PP-OCR knows no fractions, and takes one for a Chinese character.
  const isFraction = words.length === 1 && FRACTION.test(formula?.latex ?? "");
  if (!isFraction && sure > SURE_WORDS && (HAN.test(words) || LATIN_WORD.test(words)))
    return { spans: spansOfCharacters(characters), confidence: sure };
  const joinedUp = mayBeWords(glyphs) ? await readers.readWords(crop.picture) : undefined;
  if (joinedUp && isWords(joinedUp)) return asWords(joinedUp);
  const readings = [
    { text: PLAIN_FORMULA.test(words) ? words.replace(/[_ ]/g, "") : "", confidence: sure },
    { text: latexOf(glyphs), confidence: meanConfidence(glyphs) ** glyphs.length * coverageOf(glyphs, crop) },
    formula ? { text: formula.latex, confidence: formula.confidence } : NOTHING,
  ].map(({ text, confidence }) => {
    const bare = text.replace(RULE_REMAINS, "");
    // Most blanks take a number.
    return { text: bare, confidence: NUMBER.test(bare) ? confidence : confidence / 2 };
  });
  const { text, confidence } = vote(readings);
  if (formula && text === formula.latex) return { spans: [spanOf(formula, crop.origin)], confidence };
  const source = text === readings[0].text ? "ocr" : "glyphs";
  return { spans: text ? [formulaSpan(text, { source, probability: confidence })] : [], confidence };
}

/** The share of a crop's width that glyphs span. The page network is as sure of a reading that lacks a symbol. */
function coverageOf(glyphs: Glyph[], { box }: HandwritingCrop): number {
  return glyphs.length > 0
    ? Math.min(1, widthOf(unionOf(glyphs.map((glyph) => glyph.box))) / (TIGHT_BOXES * widthOf(box)))
    : 0;
}

/** The text with the most confidence behind it. Two sure readers that agree make it certain. */
function vote(readings: Reading[]): Reading {
  const support = (wanted: string) =>
    sum(readings.filter(({ text }) => text === wanted).map(({ confidence }) => confidence));
  const text =
    maxBy(
      readings.filter((reading) => reading.text !== ""),
      (reading) => support(reading.text),
    )?.text ?? "";
  return text === "" ? NOTHING : { text, confidence: Math.min(1, support(text) / 2) };
}

async function charactersIn({ picture }: HandwritingCrop, { recognise }: AnswerReaders) {
  return recognise(await resize(picture, (picture.width * LINE_HEIGHT) / picture.height, LINE_HEIGHT));
}

/** Alone and at `height` pixels, writing is as the page network knows it best. */
async function glyphsIn(
  { picture, box }: HandwritingCrop,
  height: number,
  { pageNetwork }: AnswerReaders,
): Promise<Glyph[]> {
  const { written } = await pageNetwork(toRgb(picture), (TEXT_HEIGHT * heightOf(box)) / height);
  return fromLeft(written.filter(({ objectness }) => objectness > LEAST_OBJECTNESS));
}

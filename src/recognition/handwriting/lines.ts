// The pupil's writing, line by line.

import { contain, containEach, type OnFault } from "../../base/contain.ts";
import { mean, quantile, sum } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import { latexIn, plainOf, plainText } from "../../document/plain-text.ts";
import type { Span } from "../../document/spans.ts";
import { confidenceOf, merged, spacedAtomsOf, spreadOver } from "../../document/spans.ts";
import { wordiness } from "../../exam/locale/index.ts";
import {
  areaOf,
  type Box,
  centreOf,
  contains,
  grow,
  heightOf,
  overlapY,
  sharedArea,
  unionOf,
  widthOf,
} from "../../image/geometry.ts";
import type { Raster } from "../../image/raster.ts";
import { spanOf } from "../formula/span.ts";
import { chainsOf } from "../glyphs/chains.ts";
import { HAN_LABEL } from "../glyphs/vocabulary.ts";
import { spansOfCharacters, textOf } from "../ocr/recognise.ts";
import { fuse } from "../text/fuse.ts";
import { readLineCrop } from "../text/line-crop.ts";
import type { Print } from "../text/print.ts";
import { spellDraft } from "../text/spell.ts";
import { type AnswerReaders, asWords, lettersIn, readChoice, readEntry, type Written } from "./answers.ts";
import { Handwriting, type HandwritingCrop } from "./crops.ts";
import type { Pens } from "./red-ink.ts";
import { acrossRules } from "./rules.ts";
import { readWordLines } from "./word-lines.ts";

export interface WrittenLine extends Written {
  /** `choice` is the letters of options, and `entry` what else is written in a blank or between brackets. */
  role: "choice" | "entry" | "working";
  /** In the sheet's pixels. */
  box: Box;
  /** Whether it is in the teacher's ink. */
  isRed?: boolean;
}

/** The printed places by which pupils write answers, in the sheet's pixels. */
export interface Anchors {
  slots: Box[];
  /** The lines that start with a number. */
  openings: Box[];
}

/** A fainter glyph is more likely a stray stroke. */
const LEAST_OBJECTNESS = 0.3;
/** Under this confidence, a handwriting crop is not what it was tried as. */
const LEAST_CONFIDENCE = 0.12;
/** Spaced letters are joined only above this confidence, or a doubtful mark would spoil a sure answer. */
const SURE_LETTERS = 0.8;
/** In text heights: nobody writes smaller. */
const LEAST_DIGIT = 0.5;
/** Handwriting wanders more than print does. */
const REACH = { step: 0.55, gap: 1.3 };
/** In text heights: how far an entry may spill out of its slot. */
const SLOT_MARGIN = 0.5;
/** In text heights: a smaller letter outside a slot is working. */
const LEAST_LETTER_HEIGHT = 0.8;
/** The confidence from which a glyph is tried as an answer: less if the page network gave it the style of a choice. */
const LIKE_LETTER = { choice: 0.2, other: 0.6 };
/** In text heights from the start of a question's first line: where a letter in the margin is sought. */
const BY_NUMBER = { left: 6, above: 1, right: 1, below: 4 };
/** In text heights: added around glyphs' boxes, which may fall short of their ink. */
const PADDING = { letter: 0.2, working: 0.1 };
/** In text heights: how far a line of working's crop may run on. Further, it would take in the next formula. */
const WORKING_RUN_ON = 0.3;
/** What is in a slot is a choice, unless it reads so many times as surely as something else. */
const ENTRY_LEAD = 1.5;
/** In text heights: a longer slot is no bracket for a letter, and there the lead is the other way. */
const LONG_BLANK = 3.5;
/** The summed objectness that a line of working needs: more than one glyph can have. */
const LEAST_WORKING = 1.2;
/** In a letter's heights: the widest gap inside one answer, and how much its letters must be level. */
const SPACED_LETTERS = { gap: 0.7, level: 0.6 };
/** The share of the box around both from which two crops are of the same writing. */
const SAME_CROP = 0.7;
/** Working may be words from this count and share of small letters. Fewer are a formula's variables. */
const WORD_LETTERS = { count: 3, share: 0.6 };
/** In Chinese characters: with less language, what PP-OCR read is still a formula. */
const LEAST_WORDINESS = 2;
/** The quantile of a line's glyph heights that is a digit's: above the signs and small letters, and under brackets. */
const DIGIT_QUANTILE = 0.7;
/** A C has the shape of a c. */
const OPTION_LETTERS = /^[A-Dc]+$/;

export async function readWriting(
  print: Print,
  pens: Pens,
  { slots, openings }: Anchors,
  readers: AnswerReaders,
  onFault: OnFault,
): Promise<WrittenLine[]> {
  const unit = print.textHeight;
  const ink = new Handwriting(print.inks.handwriting, unit);
  const written = print.predictions.written.filter(({ objectness }) => objectness > LEAST_OBJECTNESS);
  const isInSlot = ({ box }: Glyph) => slots.some((slot) => contains(grow(slot, SLOT_MARGIN * unit), centreOf(box)));
  const free = written.filter((glyph) => !isInSlot(glyph));
  const wordLines = await readWordLines(chainsOf(free, REACH), print.inks.handwriting, (picture) =>
    contain(() => readers.readWords(picture), onFault),
  );
  const isInWords = ({ box }: { box: Box }) => wordLines.some((line) => contains(line.box, centreOf(box)));
  const glyphs = written.filter((glyph) => !isInWords(glyph));
  const within = (box: Box) => glyphs.filter((glyph) => contains(box, centreOf(glyph.box)));

  const inPen = (layer: Raster) =>
    readAnswers(
      new Handwriting(acrossRules(layer, print, slots), unit, true),
      glyphs,
      { slots, openings },
      isInWords,
      readers,
      onFault,
    );
  const [own, red] = await Promise.all([inPen(pens.pupil), inPen(pens.teacher)]);
  const read = [...own, ...red.map((line) => ({ ...line, isRed: true }))];
  const taken = new Set(read.flatMap(({ box }) => within(box)));
  const chains = chainsOf(
    glyphs.filter((glyph) => !taken.has(glyph)),
    REACH,
  ).filter((chain) => sum(chain.map(({ objectness }) => objectness)) > LEAST_WORKING);
  const working = await containEach(chains, (chain) => readWorking(chain, print, ink, readers), onFault);
  const words = wordLines.map((line): WrittenLine => ({ role: "working", box: line.box, ...asWords(line) }));
  return [...read, ...words, ...working]
    .filter(({ spans }) => spans.length > 0)
    .map((line) => ({ ...line, spans: spreadOver(line.spans, line.box, "inSheet") }))
    .sort((a, b) => a.box[1] - b.box[1]);
}

/** What one pen has written in the slots, by the questions' numbers, and wherever a glyph looks like an option's letter. */
async function readAnswers(
  pen: Handwriting,
  glyphs: Glyph[],
  { slots, openings }: Anchors,
  isInWords: (crop: HandwritingCrop) => boolean,
  readers: AnswerReaders,
  onFault: OnFault,
): Promise<WrittenLine[]> {
  const { unit } = pen;
  const within = (box: Box) => glyphs.filter((glyph) => contains(box, centreOf(glyph.box)) && pen.hasInkIn(glyph.box));
  const entries = slots.map((slot) => pen.entryIn(slot));
  const [inSlots, onBlanks] = [distinct(entries), entries.filter((_, at) => widthOf(slots[at]) > LONG_BLANK * unit)];
  const likeLetters = glyphs.filter(
    (glyph) =>
      heightOf(glyph.box) > LEAST_LETTER_HEIGHT * unit &&
      lettersIn([glyph]).confidence > (glyph.style === "choice" ? LIKE_LETTER.choice : LIKE_LETTER.other),
  );
  const elsewhere = [
    ...openings.map((opening) => pen.largestIn(zoneByNumber(opening, unit))),
    ...likeLetters.map(({ box }) => pen.cropAt(grow(box, PADDING.letter * unit))),
  ].filter((crop) => crop && !isInWords(crop));
  const answers = await containEach(
    distinct([...inSlots, ...elsewhere]),
    async (crop): Promise<WrittenLine> => {
      const choice = await readChoice(crop, within(crop.box), readers);
      const entry = inSlots.includes(crop) ? await readEntry(crop, readers) : undefined;
      const isEntry =
        entry &&
        entry.confidence > (onBlanks.includes(crop) ? 1 / ENTRY_LEAD : ENTRY_LEAD) * choice.confidence &&
        !OPTION_LETTERS.test(latexIn(entry.spans).join());
      return {
        box: crop.box,
        ...(isEntry ? { role: "entry", ...entry } : { role: "choice", ...asWords(choice, "glyphs") }),
      };
    },
    onFault,
  );
  return withSpacedLettersJoined(
    answers.filter(({ role, confidence }) => confidence > (role === "entry" ? 0 : LEAST_CONFIDENCE)),
  );
}

function zoneByNumber([x, y]: Box, unit: number): Box {
  const { left, above, right, below } = BY_NUMBER;
  return [x - left * unit, y - above * unit, x + right * unit, y + below * unit];
}

/** The letters of one answer may stand a letter's height apart, so long as they go on through the alphabet. */
function withSpacedLettersJoined(answers: WrittenLine[]): WrittenLine[] {
  const joined: WrittenLine[] = [];
  for (const next of answers.toSorted((a, b) => a.box[0] - b.box[0])) {
    const before = joined.find(
      ({ role, spans, box }) =>
        role === "choice" &&
        next.role === "choice" &&
        plainText(spans).slice(-1) < plainOf(next)[0] &&
        Math.abs(next.box[0] - box[2]) < SPACED_LETTERS.gap * heightOf(box) &&
        overlapY(box, next.box) > SPACED_LETTERS.level * Math.max(heightOf(box), heightOf(next.box)),
    );
    if (before && Math.min(before.confidence, next.confidence) > SURE_LETTERS)
      Object.assign(before, { spans: merged([...before.spans, ...next.spans]), box: unionOf([before.box, next.box]) });
    else joined.push({ ...next });
  }
  return joined;
}

/** The first of the handwriting crops in each place. */
function distinct(crops: (HandwritingCrop | undefined)[]): HandwritingCrop[] {
  const kept: HandwritingCrop[] = [];
  for (const crop of crops) {
    if (crop && kept.every(({ box }) => sharedArea(box, crop.box) < SAME_CROP * areaOf(unionOf([box, crop.box]))))
      kept.push(crop);
  }
  return kept;
}

/** As a formula, unless it may hold words and PP-OCR finds some. */
async function readWorking(
  glyphs: Glyph[],
  print: Print,
  ink: Handwriting,
  readers: AnswerReaders,
): Promise<WrittenLine> {
  const { recognise, readFormula } = readers;
  const box = unionOf(glyphs.map((glyph) => glyph.box));
  const line = (spans: Span[]): WrittenLine => ({
    role: "working",
    box,
    spans,
    confidence: mean(spacedAtomsOf(spans).map(confidenceOf)) ** Math.sqrt(glyphs.length),
  });
  const hasChinese = glyphs.some(({ label }) => label === HAN_LABEL);
  const letters = glyphs.filter(({ label, path }) => /^[a-z]$/.test(label) && path.length === 0);
  if (!hasChinese && letters.length < Math.max(WORD_LETTERS.count, WORD_LETTERS.share * glyphs.length)) {
    const crop = ink.cropAt(grow(box, PADDING.working * print.textHeight), WORKING_RUN_ON);
    const heights = glyphs.map(({ box }) => heightOf(box));
    const digit = Math.max(LEAST_DIGIT * print.textHeight, quantile(heights, DIGIT_QUANTILE));
    const formula = crop && (await readFormula(crop.picture, digit));
    const spans = formula ? [spanOf(formula, crop.origin)] : [];
    return { role: "working", box: crop?.box ?? box, spans, confidence: formula?.confidence ?? 0 };
  }

  const characters = await readLineCrop(glyphs, { page: print.inks.handwriting, isChinese: hasChinese, recognise });
  const isWords = !hasChinese && wordiness(textOf(characters)) >= LEAST_WORDINESS;
  return line(isWords ? spansOfCharacters(characters) : spellDraft(fuse(glyphs, characters, false), true));
}

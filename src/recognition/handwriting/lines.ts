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
} from "../../image/geometry.ts";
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
import { readWordLines } from "./word-lines.ts";

export interface WrittenLine extends Written {
  /** `choice` is the letters of options, and `entry` what else is written in a blank or between brackets. */
  role: "choice" | "entry" | "working";
  /** In the sheet's pixels. */
  box: Box;
}

/** The printed places by which pupils write answers, in the sheet's pixels. */
export interface Anchors {
  slots: Box[];
  /** The lines that start with a number. */
  openings: Box[];
}

const LEAST_OBJECTNESS = 0.3;
/** Under this confidence, a handwriting crop is not what it was tried as. */
const LEAST_CONFIDENCE = 0.12;
const SURE_LETTERS = 0.8;
/** In text heights: nobody writes smaller. */
const LEAST_DIGIT = 0.5;
/** Handwriting wanders more than print does. */
const REACH = { step: 0.55, gap: 1.3 };

export async function readWriting(
  print: Print,
  { slots, openings }: Anchors,
  readers: AnswerReaders,
  onFault: OnFault,
): Promise<WrittenLine[]> {
  const unit = print.textHeight;
  const ink = new Handwriting(print.inks.handwriting, unit);
  const written = print.predictions.written.filter(({ objectness }) => objectness > LEAST_OBJECTNESS);
  const isInSlot = ({ box }: Glyph) => slots.some((slot) => contains(grow(slot, 0.5 * unit), centreOf(box)));
  const free = written.filter((glyph) => !isInSlot(glyph));
  const wordLines = await readWordLines(chainsOf(free, REACH), print.inks.handwriting, (picture) =>
    contain(() => readers.readWords(picture), onFault),
  );
  const isInWords = ({ box }: { box: Box }) => wordLines.some((line) => contains(line.box, centreOf(box)));
  const glyphs = written.filter((glyph) => !isInWords(glyph));
  const within = (box: Box) => glyphs.filter((glyph) => contains(box, centreOf(glyph.box)));

  const inSlots = distinct(slots.map((slot) => ink.entryIn(slot)));
  const likeLetters = glyphs.filter(
    (glyph) =>
      heightOf(glyph.box) > 0.8 * unit && lettersIn([glyph]).confidence > (glyph.style === "choice" ? 0.2 : 0.6),
  );
  const elsewhere = [
    ...openings.map(([left, top]) => ink.largestIn([left - 6 * unit, top - unit, left + unit, top + 4 * unit])),
    ...likeLetters.map(({ box }) => ink.cropAt(grow(box, 0.2 * unit))),
  ].filter((handwritingCrop) => handwritingCrop && !isInWords(handwritingCrop));
  const answers = await containEach(
    distinct([...inSlots, ...elsewhere]),
    async (handwritingCrop): Promise<WrittenLine> => {
      const choice = await readChoice(handwritingCrop, within(handwritingCrop.box), readers);
      const entry = inSlots.includes(handwritingCrop) ? await readEntry(handwritingCrop, readers) : undefined;
      const isEntry =
        entry && entry.confidence > 1.5 * choice.confidence && !/^[A-Dc]+$/.test(latexIn(entry.spans).join());
      return {
        box: handwritingCrop.box,
        ...(isEntry ? { role: "entry", ...entry } : { role: "choice", ...asWords(choice, "glyphs") }),
      };
    },
    onFault,
  );
  const read = withSpacedLettersJoined(
    answers.filter(({ role, confidence }) => confidence > (role === "entry" ? 0 : LEAST_CONFIDENCE)),
  );
  const taken = new Set(read.flatMap(({ box }) => within(box)));
  const chains = chainsOf(
    glyphs.filter((glyph) => !taken.has(glyph)),
    REACH,
  ).filter((chain) => sum(chain.map(({ objectness }) => objectness)) > 1.2);
  const working = await containEach(chains, (chain) => readWorking(chain, print, ink, readers), onFault);
  const words = wordLines.map((line): WrittenLine => ({ role: "working", box: line.box, ...asWords(line) }));
  return [...read, ...words, ...working]
    .filter(({ spans }) => spans.length > 0)
    .map((line) => ({ ...line, spans: spreadOver(line.spans, line.box, "inSheet") }))
    .sort((a, b) => a.box[1] - b.box[1]);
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
        Math.abs(next.box[0] - box[2]) < 0.7 * heightOf(box) &&
        overlapY(box, next.box) > 0.6 * Math.max(heightOf(box), heightOf(next.box)),
    );
    if (before && Math.min(before.confidence, next.confidence) > SURE_LETTERS)
      Object.assign(before, { spans: merged([...before.spans, ...next.spans]), box: unionOf([before.box, next.box]) });
    else joined.push({ ...next });
  }
  return joined;
}

/** The first of the handwriting crops in each place. */
function distinct(handwritingCrops: (HandwritingCrop | undefined)[]): HandwritingCrop[] {
  const kept: HandwritingCrop[] = [];
  for (const handwritingCrop of handwritingCrops) {
    if (
      handwritingCrop &&
      kept.every(({ box }) => sharedArea(box, handwritingCrop.box) < 0.7 * areaOf(unionOf([box, handwritingCrop.box])))
    )
      kept.push(handwritingCrop);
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
  if (!hasChinese && letters.length < Math.max(3, 0.6 * glyphs.length)) {
    const handwritingCrop = ink.cropAt(grow(box, 0.1 * print.textHeight), 0.3);
    const digit = Math.max(
      LEAST_DIGIT * print.textHeight,
      quantile(
        glyphs.map(({ box }) => heightOf(box)),
        0.7,
      ),
    );
    const formula = handwritingCrop && (await readFormula(handwritingCrop.picture, digit));
    const spans = formula ? [spanOf(formula, handwritingCrop.origin)] : [];
    return { role: "working", box: handwritingCrop?.box ?? box, spans, confidence: formula?.confidence ?? 0 };
  }

  const characters = await readLineCrop(glyphs, { page: print.inks.handwriting, isChinese: hasChinese, recognise });
  const isWords = !hasChinese && wordiness(textOf(characters)) >= 2;
  return line(isWords ? spansOfCharacters(characters) : spellDraft(fuse(glyphs, characters, false), true));
}

import { markLatex, toLatex } from "../exam/notation.ts";
import type { Component } from "../image/components.ts";
import { type Box, centreOf, heightOf, unionOf, widthOf } from "../image/geometry.ts";
import { createRaster, type Raster } from "../image/raster.ts";
import { warp } from "../image/warp.ts";
import { type Recogniser, STRIP_HEIGHT } from "../ocr/recognise.ts";
import { mean } from "../stats.ts";
import type { Glyph } from "./glyph.ts";
import type { Print } from "./print.ts";
import { mendSymbols, mendTerm } from "./spelling.ts";

/** A stacked fraction, which a line recogniser cannot read in place. */
export interface Fraction {
  glyph: Glyph;
  bar: Box;
  marks: Component[];
}

const MIN_CONFIDENCE = 0.55;
const TERM = /^(?:[-+=·×√²()[\]|.,!°πθαβμA-Za-z0-9]|⟦.+⟧)+$/u;

/** Finds bars with something centred close above and below, and keeps those whose two terms read as mathematics. */
export async function readFractions(print: Print, recognise: Recogniser): Promise<Fraction[]> {
  const stacks = print.marks
    .filter((mark) => isBar(mark, print.textHeight))
    .flatMap((bar) => {
      const [above, below] = [termOf(print, bar, -1), termOf(print, bar, 1)];
      return above && below ? [{ bar, terms: [above, below] }] : [];
    });
  const fractions = await Promise.all(
    stacks.map(async ({ bar, terms }): Promise<Fraction[]> => {
      const readings = await Promise.all(terms.map((term) => readTerm(term, print, recognise)));
      const texts = readings.map(({ text }) => text);
      const confidence = mean(readings.map((reading) => reading.confidence));
      if (confidence < MIN_CONFIDENCE || !texts.every((text) => TERM.test(text))) return [];
      const marks = [bar, ...terms.flat()];
      const [numerator, denominator] = texts.map(toLatex);
      const text = markLatex(`\\frac{${numerator}}{${denominator}}`);
      const box = unionOf(marks.map((mark) => mark.box));
      return [
        {
          glyph: { text, x: centreOf(bar.box)[0], box, isMeasured: true, confidence, spaceBefore: 0 },
          bar: bar.box,
          marks,
        },
      ];
    }),
  );
  // A minus sign inside a term can pass for a bar of its own; the wider bar owns the marks.
  const taken = new Set<Component>();
  return fractions
    .flat()
    .sort((a, b) => widthOf(b.bar) - widthOf(a.bar))
    .filter(({ marks }) => {
      if (marks.some((mark) => taken.has(mark))) return false;
      for (const mark of marks) taken.add(mark);
      return true;
    });
}

/** A root sign is found by its shape, which roofs over other marks; the recogniser tends to drop it. */
async function readTerm(
  marks: Component[],
  print: Print,
  recognise: Recogniser,
): Promise<{ text: string; confidence: number }> {
  if (marks.length === 0) return { text: "", confidence: 1 };
  const isUnder = (sign: Component, { box }: Component) =>
    box[0] > sign.box[0] + 0.25 * print.textHeight &&
    centreOf(box)[0] < sign.box[2] &&
    box[1] > sign.box[1] &&
    heightOf(box) > 0.4 * heightOf(sign.box) &&
    box[1] < sign.box[3];
  const sign = marks.find((mark) => marks.some((other) => isUnder(mark, other)));
  if (sign) {
    const others = marks.filter((mark) => mark !== sign && !isUnder(sign, mark));
    const groups = [
      others.filter(({ box }) => box[0] < sign.box[0]),
      marks.filter((mark) => mark !== sign && !others.includes(mark)),
      others.filter(({ box }) => box[0] >= sign.box[2]),
    ];
    const [before, radicand, after] = await Promise.all(groups.map((group) => readTerm(group, print, recognise)));
    const text = `${before.text}${markLatex(`\\sqrt{${toLatex(radicand.text)}}`)}${after.text}`;
    return { text, confidence: Math.min(before.confidence, radicand.confidence, after.confidence) };
  }
  const characters = await recognise(stripOf(print, marks));
  const text = mendTerm(
    mendSymbols(
      characters
        .map((character) => character.text)
        .join("")
        .normalize("NFKC")
        .replace(/[一—]/g, "-"),
    ),
  );
  return { text, confidence: mean(characters.map(({ confidence }) => confidence)) };
}

function isBar({ box, pixels }: Component, textHeight: number): boolean {
  const [length, thickness] = [widthOf(box), pixels.length / widthOf(box)];
  const isLevel = heightOf(box) <= thickness + 0.08 * textHeight + 0.025 * length;
  return (
    length >= 0.33 * textHeight &&
    length <= 12 * textHeight &&
    thickness <= 0.2 * textHeight &&
    length > 3 * thickness &&
    isLevel
  );
}

/** The marks that stand directly above (side -1) or below (side 1) a bar, if they look like a fraction's term. */
function termOf(print: Print, bar: Component, side: -1 | 1): Component[] | undefined {
  const unit = print.textHeight;
  const [left, top, right, bottom] = bar.box;
  const window: Box = side < 0 ? [left, top - 0.8 * unit, right, top] : [left, bottom, right, bottom + 0.8 * unit];
  const marks = print.marksTouching(window).filter((mark) => mark !== bar);
  const fits = ({ box }: Component) =>
    box[0] >= left - 0.2 * unit && box[2] <= right + 0.2 * unit && heightOf(box) <= 1.6 * unit;
  const own = marks.filter(fits);
  if (own.length === 0) return undefined;
  const box = unionOf(own.map((mark) => mark.box));
  const gap = side < 0 ? top - box[3] : box[1] - bottom;
  const isCentred = Math.abs(centreOf(box)[0] - centreOf(bar.box)[0]) <= 0.2 * unit + 0.08 * widthOf(bar.box);
  const fillsBar = widthOf(box) >= 0.15 * widthOf(bar.box) - 0.1 * unit;
  // Within one Chinese character, strokes above and below a bar are both lower and nearer than this.
  const isTall = heightOf(box) >= 0.38 * unit && heightOf(box) + gap >= 0.58 * unit;
  return gap >= -0.1 * unit && gap <= 0.6 * unit && isCentred && fillsBar && isTall ? own : undefined;
}

/** The marks alone on white, at the recogniser's height. */
function stripOf({ tones: page, textHeight }: Print, marks: Component[]): Raster {
  const box = unionOf(marks.map((mark) => mark.box));
  const alone = createRaster(widthOf(box) + 2, heightOf(box) + 2, 1, 255);
  for (const { pixels } of marks) {
    for (const at of pixels) {
      const inAlone = (Math.floor(at / page.width) - box[1] + 1) * alone.width + (at % page.width) - box[0] + 1;
      for (const [dx, dy] of [
        [0, 0],
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ]) {
        alone.data[inAlone + dy * alone.width + dx] = page.data[at + dy * page.width + dx] ?? 255;
      }
    }
  }
  const step = (1.45 * Math.max(alone.height, 0.7 * textHeight)) / STRIP_HEIGHT;
  const width = Math.max(STRIP_HEIGHT, alone.width / step + 24);
  return warp(
    alone,
    width,
    STRIP_HEIGHT,
    ([x, y]) => [alone.width / 2 + (x - width / 2) * step, alone.height / 2 + (y - STRIP_HEIGHT / 2) * step],
    255,
  );
}

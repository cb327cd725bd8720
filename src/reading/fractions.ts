import { markLatex, toLatex } from "../exam/notation.ts";
import type { Component } from "../image/components.ts";
import { type Box, centreOf, heightOf, unionOf, widthOf } from "../image/geometry.ts";
import type { Recogniser } from "../ocr/recognise.ts";
import { mean } from "../stats.ts";
import type { Glyph } from "./glyph.ts";
import type { Print } from "./print.ts";
import { readTerm } from "./terms.ts";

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

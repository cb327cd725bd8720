import { BLANK } from "../exam/notation.ts";
import { type Box, centreOf, unionOf } from "../image/geometry.ts";
import { mean, sum } from "../stats.ts";
import type { Glyph } from "./glyph.ts";
import { emptyAnswerBrackets, printedStretch, type WeighedGlyph } from "./handwriting.ts";
import type { Print } from "./print.ts";
import { withScripts } from "./scripts.ts";
import { spell } from "./spacing.ts";
import { middleOf, type Span } from "./spans.ts";
import { mendSymbols } from "./spelling.ts";

/** A run of text with no wide gap in it. Boxes are in the sheet's pixels. */
export interface ReadLine {
  text: string;
  /** Around all its ink. */
  box: Box;
  /** One text height high, about the line's middle: what to compare when lining text up. */
  band: Box;
  confidence: number;
  /** Above 0 for print, below for handwriting; the further from 0, the surer. */
  printEvidence: number;
}

/** A gap of this many text heights parts two lines on one row. */
const WIDE_GAP = 1.1;

/** A span's glyphs as lines: cut at wide gaps, and where print gives way to handwriting. */
export function linesOf(glyphs: WeighedGlyph[], span: Span, print: Print): ReadLine[] {
  const runs = splitAtGaps(emptyAnswerBrackets(glyphs, print.textHeight), print, span.height);
  return runs.flatMap((run) => partFromHandwriting(run, span));
}

/** The widest stretch of bare paper between two glyphs. Ink that could not be read is no gap. */
function widestGap(print: Print, before: Glyph, after: Glyph): number {
  if (after.box[0] - before.box[2] < 0.5 * print.textHeight) return 0;
  const y = centreOf(after.box)[1];
  const between = print.marksTouching([
    before.box[2],
    y - print.textHeight / 3,
    after.box[0],
    y + print.textHeight / 3,
  ]);
  let [widest, edge] = [0, before.box[2]];
  for (const box of [...between.map((mark) => mark.box).sort((a, b) => a[0] - b[0]), after.box]) {
    widest = Math.max(widest, box[0] - edge);
    edge = Math.max(edge, Math.min(box[2], box[0] + 2 * print.textHeight));
  }
  return widest;
}

function splitAtGaps(glyphs: WeighedGlyph[], print: Print, textHeight: number): WeighedGlyph[][] {
  const runs: WeighedGlyph[][] = [];
  glyphs.forEach((glyph, at) => {
    const before = glyphs[at - 1];
    const isJoined =
      before &&
      (glyph.text === BLANK || /^[)）]$/.test(glyph.text) || widestGap(print, before, glyph) < WIDE_GAP * textHeight);
    if (isJoined) runs[runs.length - 1].push(glyph);
    else runs.push([glyph]);
  });
  return runs;
}

/** A run as up to three lines: handwriting, print, handwriting. */
function partFromHandwriting(glyphs: WeighedGlyph[], span: Span): ReadLine[] {
  const { start, end, evidence } = printedStretch(glyphs, span.height);
  const from = labelStart(glyphs, start);
  const parts = evidence > 1 ? [glyphs.slice(0, from), glyphs.slice(from, end), glyphs.slice(end)] : [glyphs];
  return parts.filter((part) => part.length > 0).map((part) => toLine(part, span));
}

/** Numbers and option letters are what pupils tick, so one just before the print is print too. */
function labelStart(glyphs: Glyph[], start: number): number {
  const before = glyphs.slice(0, start).map(({ text }) => (text.length === 1 ? text : "?"));
  return /(?:\d{1,2}|[A-D])[.．。、,，]?.{0,3}$/.exec(before.join(""))?.index ?? start;
}

function toLine(glyphs: WeighedGlyph[], span: Span): ReadLine {
  const box = unionOf(glyphs.map((glyph) => glyph.box));
  const y = middleOf(span, centreOf(box)[0]);
  return {
    text: mendSymbols(spell(withScripts(glyphs, span.height), span.height)),
    box,
    band: [box[0], y - span.height / 2, box[2], y + span.height / 2],
    confidence: mean(glyphs.map((glyph) => glyph.confidence)),
    printEvidence: sum(glyphs.map((glyph) => glyph.evidence)),
  };
}

import { BLANK } from "../exam/notation.ts";
import { type Box, centreOf, unionOf } from "../image/geometry.ts";
import { resize } from "../image/raster.ts";
import type { Ocr } from "../ocr/engine.ts";
import { findRibbons, middleAt, type Ribbon, TEXT_TO_CORE } from "../ocr/ribbons.ts";
import { maxBy, mean, sum } from "../stats.ts";
import { isOnBaseline, joinRules, withBlank } from "./blanks.ts";
import { readFractions } from "./fractions.ts";
import type { Glyph } from "./glyph.ts";
import { emptyAnswerBrackets, printedStretch, type WeighedGlyph, weighGlyphs } from "./handwriting.ts";
import type { Print } from "./print.ts";
import { readSpan } from "./read-span.ts";
import { findRules } from "./rules.ts";
import { withScripts } from "./scripts.ts";
import { spell } from "./spacing.ts";
import { coreAt, findSpans, middleOf, type Span } from "./spans.ts";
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

/** The text height at which the detector works best. */
const DETECTION_HEIGHT = 17;
/** A gap of this many text heights parts two lines on one row. */
const WIDE_GAP = 1.1;

/** Reads everything on a sheet that looks like a line of text. */
export async function readLines(whole: Print, ocr: Ocr): Promise<ReadLine[]> {
  const unit = whole.textHeight;
  const cores = await detectCores(whole, ocr);
  // A pupil's underline between two lines of print also has something above and below it.
  const fractions = (await readFractions(whole, ocr.recognise)).filter(
    ({ glyph }) => !cutsThroughLines(glyph.box, cores, unit),
  );
  const rules = findRules(whole).filter(({ box }) => !cores.some((core) => isWithinLine(box, core)));
  const print = whole.without([...fractions.flatMap(({ marks }) => marks), ...rules].map(({ pixels }) => pixels));

  const bars = fractions.map(({ bar }) => coreAt(bar[0], bar[2], centreOf(bar)[1], unit));
  const spans = findSpans([...cores.filter((core) => !isTerm(core, fractions)), ...bars], print);
  const readings = await Promise.all(spans.map((span) => readSpan(span, print, ocr.recognise)));
  for (const { glyph, bar } of fractions) {
    const [x, y] = centreOf(bar);
    const distance = (span: Span) => Math.abs(middleOf(span, x) - y) + Math.max(span.left - x, x - span.right, 0);
    const at = maxBy(spans.keys(), (i) => -distance(spans[i])) ?? 0;
    readings[at] = [...(readings[at] ?? []).filter((other) => other.x < bar[0] || other.x > bar[2]), glyph].sort(byX);
  }

  const weighed = weighGlyphs(readings, print);
  for (const rule of joinRules(
    rules.map(({ box }) => box),
    unit,
  )) {
    const hosts = [...spans.keys()].filter((i) => isOnBaseline(rule, spans[i]));
    const host = maxBy(hosts, (i) => sum(weighed[i].map(({ evidence }) => evidence)));
    if (host !== undefined) weighed[host] = withBlank(weighed[host], rule, unit);
  }
  return spans.flatMap((span, i) =>
    splitAtGaps(emptyAnswerBrackets(weighed[i], unit), print, span.height).flatMap((glyphs) =>
      partFromHandwriting(glyphs, span),
    ),
  );
}

const byX = (a: Glyph, b: Glyph): number => a.x - b.x;

async function detectCores({ pixels, textHeight }: Print, ocr: Ocr): Promise<Ribbon[]> {
  const scale = Math.min(1, DETECTION_HEIGHT / textHeight);
  const map = await ocr.detect(await resize(pixels, pixels.width * scale, pixels.height * scale));
  return findRibbons(await resize(map, pixels.width, pixels.height));
}

/** Whether the top and the foot of a box both lie on lines that run on past it. */
function cutsThroughLines(box: Box, cores: Ribbon[], textHeight: number): boolean {
  const passing = cores.filter((core) => core.left < box[0] - textHeight && core.right > box[2] + textHeight);
  const ys = passing.map((core) => middleAt(core, centreOf(box)[0], textHeight));
  return [box[1] + 0.4 * textHeight, box[3] - 0.4 * textHeight].every((end) =>
    ys.some((y) => Math.abs(y - end) < 0.35 * textHeight),
  );
}

/** Whether a rule is a stroke of a large character, as in a title. */
function isWithinLine(rule: Box, core: Ribbon): boolean {
  const [x, y] = centreOf(rule);
  const drop = (y - middleAt(core, x, core.thickness)) / (TEXT_TO_CORE * core.thickness);
  return x > core.left && x < core.right && drop > -0.5 && drop < 0.2;
}

/** Whether a core lies within a fraction, which has been read already. */
function isTerm(core: Ribbon, fractions: { glyph: Glyph }[]): boolean {
  const y = mean(core.middle);
  const slack = 1.5 * core.thickness;
  return fractions.some(
    ({ glyph: { box } }) => core.left > box[0] - slack && core.right < box[2] + slack && y > box[1] && y < box[3],
  );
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

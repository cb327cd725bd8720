import { type Box, centreOf } from "../image/geometry.ts";
import type { Ocr } from "../ocr/engine.ts";
import { maxBy, sum } from "../stats.ts";
import { isHalo, isOnBaseline, joinRules, withBlank } from "./blanks.ts";
import { cutsThroughLines, detectCores, isWithinLine, liesWithin } from "./cores.ts";
import { type Fraction, readFractions } from "./fractions.ts";
import type { Glyph } from "./glyph.ts";
import { type WeighedGlyph, weighGlyphs } from "./handwriting.ts";
import type { Print } from "./print.ts";
import { readSpan } from "./read-span.ts";
import { findRules } from "./rules.ts";
import { linesOf, type ReadLine } from "./runs.ts";
import { coreAt, findSpans, middleOf, type Span } from "./spans.ts";

/**
 * Reads everything on a sheet that looks like a line of text. Fractions and rules would confuse the recogniser,
 * so they are taken off the page first, and put back into the text afterwards.
 */
export async function readLines(whole: Print, ocr: Ocr): Promise<ReadLine[]> {
  const unit = whole.textHeight;
  const [cores, stacks] = await Promise.all([detectCores(whole, ocr), readFractions(whole, ocr.recognise)]);
  // A pupil's underline between two lines of print also has something above and below it.
  const fractions = stacks.filter(({ glyph }) => !cutsThroughLines(glyph.box, cores, unit));
  const rules = findRules(whole).filter(({ box }) => !cores.some((core) => isWithinLine(box, core)));
  const print = whole.without([...fractions.flatMap(({ marks }) => marks), ...rules].map(({ pixels }) => pixels));

  const unread = cores.filter((core) => !fractions.some(({ glyph }) => liesWithin(core, glyph.box)));
  const bars = fractions.map(({ bar }) => coreAt(bar[0], bar[2], centreOf(bar)[1], unit));
  const spans = findSpans([...unread, ...bars], print);
  const readings = await Promise.all(spans.map((span) => readSpan(span, print, ocr.recognise)));

  for (const fraction of fractions) insertFraction(fraction, spans, readings);
  const weighed = weighGlyphs(readings, print);
  const ruleBoxes = rules.map(({ box }) => box);
  for (const rule of joinRules(ruleBoxes, unit)) insertBlank(rule, spans, weighed, unit);
  return spans.flatMap((span, i) => linesOf(weighed[i], span, print));
}

/** Into the reading of the nearest span. */
function insertFraction({ glyph, bar }: Fraction, spans: Span[], readings: Glyph[][]): void {
  const [x, y] = centreOf(bar);
  const distance = (span: Span) => Math.abs(middleOf(span, x) - y) + Math.max(span.left - x, x - span.right, 0);
  const host = maxBy(spans.keys(), (i) => -distance(spans[i]));
  if (host === undefined) return;
  const beside = readings[host].filter((other) => other.x < bar[0] || other.x > bar[2]);
  readings[host] = [...beside, glyph].sort((a, b) => a.x - b.x);
}

/** Into the reading that is most surely print, of those whose baseline the rule is on. */
function insertBlank(rule: Box, spans: Span[], readings: WeighedGlyph[][], textHeight: number): void {
  const hosts = [...spans.keys()].filter((i) => isOnBaseline(rule, spans[i]));
  const host = maxBy(hosts, (i) => sum(readings[i].map(({ evidence }) => evidence)));
  if (host === undefined) return;
  const blanked = withBlank(readings[host], rule, textHeight);
  if (blanked === readings[host]) return;
  readings[host] = blanked;
  for (const i of hosts) readings[i] = readings[i].filter((glyph) => !isHalo(glyph, rule, textHeight));
}

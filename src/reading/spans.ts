import { type Box, centreOf, heightOf, widthOf } from "../image/geometry.ts";
import { lengthOf, middleAt, type Ribbon, TEXT_TO_CORE } from "../ocr/ribbons.ts";
import { clamp, maxBy, weightedMedian } from "../stats.ts";
import type { Print } from "./print.ts";

/** A stretch of one line that the recogniser reads in one go. */
export interface Span {
  left: number;
  right: number;
  /** The height of its characters. */
  height: number;
  /** From left to right. */
  cores: Ribbon[];
}

/** In text heights: the widest gap, and the largest step up or down, inside a span. */
const [MAX_GAP, MAX_STEP] = [1.6, 0.36];
/** How far beyond its cores a span may take in ink that the detector missed, and across what gap. */
const [MAX_EXTENSION, EXTENSION_GAP] = [14, 1.1];

/** The y of a span's middle at x. */
export function middleOf(span: Span, x: number): number {
  const distance = (core: Ribbon) => Math.max(core.left - x, x - core.right, 0);
  let [total, weights] = [0, 0];
  for (const core of span.cores) {
    // Short cores are often off the line's axis, so they count for less.
    const weight = Math.min(lengthOf(core), 6 * span.height) / (1 + (distance(core) / span.height) ** 2);
    total += weight * middleAt(core, x, 2.5 * span.height);
    weights += weight;
  }
  return total / weights;
}

/** A level core for something that is not text, so that the text on both sides of it joins up. */
export function coreAt(left: number, right: number, y: number, textHeight: number): Ribbon {
  return { left, right, middle: new Array(right - left).fill(y), thickness: textHeight / TEXT_TO_CORE };
}

/** Joins the cores that continue each other, longest first, and widens the results to their ink. */
export function findSpans(cores: Ribbon[], print: Print): Span[] {
  const detected = growSpans(cores, print, []);
  return growSpans(missedCores(print, detected), print, detected);
}

/** The detector overlooks short formulas. Two character-sized marks that share a baseline give one away. */
function missedCores(print: Print, spans: Span[]): Ribbon[] {
  const unit = print.textHeight;
  const isRead = (box: Box) => {
    const [x, y] = centreOf(box);
    return spans.some(
      (span) => x > span.left && x < span.right && Math.abs(middleOf(span, x) - y) < 0.75 * span.height,
    );
  };
  const boxes = print.marks
    .map(({ box }) => box)
    .filter(
      (box) => heightOf(box) > 0.55 * unit && heightOf(box) < 1.05 * unit && widthOf(box) < 1.1 * unit && !isRead(box),
    );
  return boxes.flatMap((box) => {
    const isLike = (other: Box) =>
      Math.abs(other[3] - box[3]) <= 0.06 * unit && Math.abs(other[1] - box[1]) <= 0.08 * unit;
    const next = boxes.find((other) => other[0] > box[2] && other[0] - box[2] < 2 * unit && isLike(other));
    return next ? [coreAt(box[0], next[2], centreOf(box)[1], unit)] : [];
  });
}

function growSpans(cores: Ribbon[], print: Print, earlier: Span[]): Span[] {
  const unit = print.textHeight;
  const free = new Set(cores.toSorted((a, b) => lengthOf(b) - lengthOf(a)));
  const spans = [...earlier];
  for (const seed of free) {
    free.delete(seed);
    if (spans.some((span) => covers(span, seed))) continue;
    const span: Span = { left: seed.left, right: seed.right, height: heightFor([seed], unit), cores: [seed] };
    for (const side of [-1, 1] as const) {
      do {
        for (let next = neighbour(span, side, free); next; next = neighbour(span, side, free)) {
          free.delete(next);
          span.cores.push(next);
          span.left = Math.min(span.left, next.left);
          span.right = Math.max(span.right, next.right);
        }
      } while (extend(span, side, print, spans));
    }
    span.height = heightFor(span.cores, unit);
    if (span.right - span.left >= 0.25 * unit) spans.push(span);
  }
  return spans;
}

/** Most lines are body text, and a core's thickness is a noisy measure: only a clear difference is believed. */
function heightFor(cores: Ribbon[], textHeight: number): number {
  const ratio = (TEXT_TO_CORE * weightedMedian(cores, (core) => core.thickness, lengthOf)) / textHeight;
  return textHeight * clamp(1, 0.8 * ratio, Math.max(0.8, 1.2 * ratio));
}

function covers(span: Span, core: Ribbon): boolean {
  const x = (core.left + core.right) / 2;
  return (
    x > span.left &&
    x < span.right &&
    Math.abs(middleAt(core, x, lengthOf(core)) - middleOf(span, x)) < 0.5 * span.height
  );
}

function neighbour(span: Span, side: -1 | 1, free: Set<Ribbon>): Ribbon | undefined {
  const edge = side < 0 ? span.left : span.right;
  const y = middleOf(span, edge);
  const gapTo = (core: Ribbon) => (side < 0 ? edge - core.right : core.left - edge);
  const continuing = [...free].filter((core) => {
    const reachesFurther = side < 0 ? core.left < edge : core.right > edge;
    if (!reachesFurther || gapTo(core) > MAX_GAP * span.height || gapTo(core) < -1.5 * span.height) return false;
    return Math.abs(middleAt(core, edge, 2 * span.height) - y) <= MAX_STEP * span.height;
  });
  return maxBy(continuing, (core) => -gapTo(core));
}

/** Takes in the next character-sized mark on one side. The detector often misses a lone digit, sign or bracket. */
function extend(span: Span, side: -1 | 1, print: Print, others: Span[]): boolean {
  const unit = span.height;
  const edge = side < 0 ? span.left : span.right;
  const coreEnd =
    side < 0 ? Math.min(...span.cores.map((core) => core.left)) : Math.max(...span.cores.map((core) => core.right));
  if (Math.abs(edge - coreEnd) > MAX_EXTENSION * unit) return false;
  const y = middleOf(span, edge);
  const far = edge + side * EXTENSION_GAP * unit;
  const window: Box = [Math.min(edge, far), y - 0.4 * unit, Math.max(edge, far), y + 0.5 * unit];
  const offset = (box: Box) => Math.abs(centreOf(box)[1] - y) / unit;
  const isCharacter = (box: Box) => heightOf(box) <= 1.5 * unit && widthOf(box) <= 2.5 * unit && offset(box) <= 0.55;
  const isTallBracket = (box: Box) => heightOf(box) <= 2.6 * unit && widthOf(box) <= 0.5 * unit && offset(box) <= 0.25;
  const ends = print
    .marksTouching(window)
    .map((mark) => mark.box)
    .filter((box) => isCharacter(box) || isTallBracket(box))
    .filter((box) => !others.some((other) => covers(other, coreAt(box[0], box[2], centreOf(box)[1], unit))))
    .map((box) => (side < 0 ? box[0] : box[2]));
  if (ends.length === 0) return false;
  if (side < 0) span.left = Math.max(...ends);
  else span.right = Math.min(...ends);
  return true;
}

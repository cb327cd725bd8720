import { InputError, messageOf } from "../base/errors.ts";
import { sum } from "../base/stats.ts";
import type { Point } from "../ink/strokes.ts";
import { checkInkSize, isCoordinate, type PenStroke, quoted } from "./pen-strokes.ts";

/** Finding a mistake parses the text some twenty times, which is too dear for more characters than this. */
const MAX_BISECTED = 1_000_000;

/** The strokes of `{"strokes": [[[x, y], ...], ...]}`. A point's further values, such as its time, play no part. */
export function parseStrokeJson(text: string): PenStroke[] {
  return toPenStrokes(parseJson(text));
}

/** The same for a value that is already parsed. */
export function toPenStrokes(value: unknown): PenStroke[] {
  const strokes = (value as { strokes?: unknown } | null)?.strokes;
  if (!Array.isArray(strokes)) {
    throw new InputError("unsupported-format", 'the JSON is not ink: expected {"strokes": [[[x, y], ...], ...]}');
  }
  checkInkSize(strokes.length, sum(strokes.map((stroke) => (Array.isArray(stroke) ? stroke.length : 0))));
  return strokes.map((stroke: unknown, i) => {
    if (!Array.isArray(stroke))
      throw new InputError("unreadable", `strokes[${i}] is not a list of points: ${quoted(stroke)}`);
    return { id: String(i), points: stroke.map((point, j) => toPoint(point, `strokes[${i}][${j}]`)) };
  });
}

function toPoint(point: unknown, place: string): Point {
  if (Array.isArray(point) && isCoordinate(point[0]) && isCoordinate(point[1])) return [point[0], point[1]];
  throw new InputError("unreadable", `${place} is not a pair of numbers: ${quoted(point)}`);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const place = text.length <= MAX_BISECTED ? ` at ${placeOfMistake(text)}` : "";
    const cause = messageOf(error).replace(/( in JSON)? at position.*|, (\.\.\.)?".*/, "");
    throw new InputError("unreadable", `the JSON is broken${place}: ${cause}`, { cause: error });
  }
}

function placeOfMistake(text: string): string {
  const before = text.slice(0, longestSoundPrefix(text)).split("\n");
  return `line ${before.length}, column ${(before.at(-1)?.length ?? 0) + 1}`;
}

/** Where broken JSON goes wrong. The engine's message has a position for some mistakes only, so this bisects. */
function longestSoundPrefix(text: string): number {
  const isSound = (length: number) => {
    try {
      JSON.parse(text.slice(0, length));
      return true;
    } catch (error) {
      const message = messageOf(error);
      return message.includes("end of JSON") || Number(/at position (\d+)/.exec(message)?.[1]) >= length;
    }
  };
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (isSound(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

import { InputError } from "../base/errors.ts";
import type { Stroke } from "../ink/strokes.ts";

export const MAX_STROKES = 2000;
export const MAX_POINTS = 500_000;
/** Squares of distances must stay finite. */
const MAX_COORDINATE = 1e100;
const MAX_QUOTED = 40;

/** A stroke as a file gives it. It may have no points. */
export interface PenStroke {
  /** Its name in the file, or else its index. */
  id: string;
  points: Stroke;
}

export function checkInkSize(strokes: number, points: number): void {
  if (strokes > MAX_STROKES) throw new InputError("too-large", `the ink is over the limit of ${MAX_STROKES} strokes`);
  if (points > MAX_POINTS) throw new InputError("too-large", `the ink is over the limit of ${MAX_POINTS} points`);
}

export function isCoordinate(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) <= MAX_COORDINATE;
}

/** A value from a file, short and on one line, for an error message. */
export function quoted(value: unknown): string {
  // Only what can be shown is visited, since the rest may nest deeply enough to overflow the stack.
  let visited = 0;
  const text = JSON.stringify(value, (_, part) => (visited++ > MAX_QUOTED ? undefined : part)) ?? "nothing";
  return text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text;
}

// The marks that people make on print. Lengths are in heights of a printed digit.

import type { Random } from "../../base/random.ts";
import { grow, unionOf } from "../../image/geometry.ts";
import type { Point } from "../../ink/strokes.ts";
import type { Line } from "../print/paragraph.ts";
import { integer } from "../seeds.ts";
import type { Scribe, Writing } from "./scribe.ts";

const ON_OPTIONS = [
  ["strike", "\\backslash"],
  ["strike", "/"],
  ["cross", "\\times"],
  ["tick", "\\checkmark"],
] as const;

/** A ring around a few words, or a line under them. */
export function markWords(line: Line, pen: Scribe, random: Random): Promise<Writing> {
  const start = random.index(line.length);
  const words = (most: number) => unionOf(line.slice(start, start + integer(random, 1, most)).map(({ box }) => box));
  if (random.chance(0.5)) return pen.mark("circle", "O", grow(words(3), random.between(0.3, 0.8)));
  const [left, , right, bottom] = words(9);
  return pen.mark("underline", "-", [left, bottom, right, bottom + random.between(0.15, 0.5)]);
}

/** A slash, cross or tick on an option's letter. */
export function markOption(line: Line, pen: Scribe, random: Random): Promise<Writing> {
  const [role, latex] = random.pick(ON_OPTIONS);
  return pen.mark(role, latex, grow(line[0].box, random.between(0.2, 0.8)));
}

/** A teacher's tick or cross by an answer, and now and then a score. */
export async function grade([x, y]: Point, isRight: boolean, teacher: Scribe, random: Random): Promise<Writing[]> {
  const size = random.between(2, 5);
  const mark = await (isRight
    ? teacher.mark("tick", "\\checkmark", [x - 1, y - size / 2, x + 2 * size, y + size])
    : teacher.mark("cross", "\\times", grow([x + 1, y, x + 1, y], size / 2)));
  if (random.chance(0.8)) return [mark];
  const score = `${isRight ? random.pick(["", "+"]) : "-"}${integer(random, 1, 9)}`;
  return [mark, teacher.put("score", score, await teacher.draft(score, 1.8), [x + 2 * size + 2, y])];
}

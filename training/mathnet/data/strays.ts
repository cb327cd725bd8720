// Ink that is part of no symbol. Lengths are in heights of a digit.

import type { Random } from "../../../src/base/random.ts";
import { type Box, centreOf, heightOf, widthOf } from "../../../src/image/geometry.ts";
import { type Formula, strokesOf } from "../../../src/ink/formula.ts";
import { boundsOf, mapPoints, type Stroke } from "../../../src/ink/strokes.ts";
import { inventGradingMark } from "../../../src/synth/exam/doodles.ts";
import { withCrossingOut } from "../../../src/synth/render/clutter.ts";
import { writeChinese } from "./chinese.ts";

/** A formula among other ink, and the part of it all that a picture shows. */
export interface Scene {
  formula: Formula;
  strays: Stroke[];
  frame: Box;
}

/** The share of photos that have each. */
const SHARES = { crossingOut: 0.05, line: 0.14, side: 0.09, tap: 0.12, crumbs: 0.08, mark: 0.05 };
const CHARACTERS = [..."第题图解得的为是在所以当时分求证范围"];

/** `untidiness` is 1 for a crop from a photo. Below that, there is no other writing around the formula. */
export function amongStrays(written: Formula, untidiness: number, random: Random): Scene {
  const has = (fault: keyof typeof SHARES) => random.chance(untidiness * SHARES[fault]);
  const { formula, crossed } = has("crossingOut")
    ? withCrossingOut(written, random)
    : { formula: written, crossed: [] };
  const [left, top, right, bottom] = boundsOf([...strokesOf(formula.glyphs), ...crossed]);
  // Most crops are tight, and some shave the writing.
  const margin = () => (random.chance(0.85) ? random.between(-0.04, 0.3) : random.between(0.3, 0.9));
  const frame: Box = [left - margin(), top - margin(), right + margin(), bottom + margin()];
  const strays = [...crossed];
  while (has("tap")) strays.push(tap(frame, random));
  if (untidiness < 1) return { formula, strays, frame };

  for (const side of [1, 3] as const) {
    if (!has("line")) continue;
    const reach = random.between(0.15, 0.65);
    frame[side] += (side - 2) * reach * random.between(0, 1);
    strays.push(...nextLine(formula, frame, side, reach, random));
  }
  if (has("crumbs")) strays.push(...crumbs(frame, random));
  for (const side of [0, 2] as const) {
    if (!has("side")) continue;
    frame[side] += (side - 1) * random.between(0.15, 0.4);
    const { strokes } = random.pick(formula.glyphs);
    const own = boundsOf(strokes);
    const dx = frame[side] - own[2 - side] - (side - 1) * Math.min(0.25, widthOf(own) * random.between(0.1, 0.5));
    strays.push(...mapPoints(strokes, (x, y) => [x + dx, y]));
  }
  if (has("mark")) {
    const mark = inventGradingMark(random);
    const [from, to] = [centreOf(boundsOf(mark)), somewhereIn(frame, random)];
    strays.push(...mapPoints(mark, (x, y) => [x - from[0] + to[0], y - from[1] + to[1]]));
  }
  return { formula, strays, frame };
}

/** Some of the line above or below, of which the frame shows about `reach`. It may be words, and may be small. */
function nextLine({ glyphs }: Formula, frame: Box, side: 1 | 3, reach: number, random: Random): Stroke[] {
  const [isWords, size] = [random.chance(0.35), random.between(0.55, 1.1)];
  const start = random.between(frame[0] - 3, frame[2] - 1);
  const line: Stroke[] = [];
  for (let x = start, end = start + 14 * random.between(0.15, 1) ** 2 + 1; x < end; x += random.between(0.05, 0.5)) {
    const { strokes } = isWords ? writeChinese(random.pick(CHARACTERS), random)[0] : random.pick(glyphs);
    const own = boundsOf(strokes);
    const shown = Math.min(reach * random.between(0.4, 1.1), 0.8 * size * heightOf(own));
    const [left, edge] = [x, frame[side] - (side - 2) * shown];
    line.push(...mapPoints(strokes, (u, v) => [left + size * (u - own[0]), edge + size * (v - own[4 - side])]));
    x += size * widthOf(own);
  }
  return line;
}

/** What the ink network leaves of a rule or a border: dashes at one height. */
function crumbs(frame: Box, random: Random): Stroke[] {
  const y = random.pick([random.between(-0.1, 0.25), frame[3] - 0.08, frame[1] + 0.08, somewhereIn(frame, random)[1]]);
  return Array.from({ length: 1 + random.index(4) }, () => {
    const [x] = somewhereIn(frame, random);
    const length = 0.12 + 2.5 * random.between(0, 1) ** 4;
    return [0, 0.5, 1].map((share) => [x + share * length, y + random.normal(0.012)]);
  });
}

function somewhereIn(frame: Box, random: Random): [number, number] {
  return [frame[0] + widthOf(frame) * random.between(0, 1), frame[1] + heightOf(frame) * random.between(0, 1)];
}

/** Where the pen touched the paper in passing. */
function tap(frame: Box, random: Random): Stroke {
  const [x, y] = somewhereIn(frame, random);
  return [
    [x, y],
    [x + random.normal(0.06), y + random.normal(0.06)],
  ];
}

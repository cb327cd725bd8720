// Chinese characters, from the centre lines of their strokes in writing order, as one writer would bend and join them.

import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Random } from "../../base/random.ts";
import { clamp } from "../../base/stats.ts";
import { type Box, centreOf } from "../../image/geometry.ts";
import { boundsOf, distanceBetween, lengthOf, mapPoints, resample, type Stroke } from "../../ink/strokes.ts";

const DATA = dirname(createRequire(import.meta.url).resolve("hanzi-writer-data/package.json"));
/** The data's square has this side, and its top at this height, with y upward. */
const [SIDE, TOP] = [1024, 900];
/** In heights of a digit: the side of a character's square, and the height of its middle. */
const [SQUARE, MIDDLE] = [1.7, -0.5];
export const CHARACTER_ROOM: Box = [-0.4 * SQUARE, MIDDLE - 0.45 * SQUARE, 0.4 * SQUARE, MIDDLE + 0.45 * SQUARE];
/** In sides of the square: the distance between points, and the longest way that a hurried pen stays on the paper. */
const [STEP, LONGEST_JOIN] = [0.035, 0.42];

export interface ChineseHand {
  /** How far the writer strays from most in a trait, in deviations. */
  habit(trait: string): number;
  /** From 0, every stroke apart, to 1. */
  joining: number;
  neatness: number;
}

const known = new Map<string, Stroke[]>();
const fileOf = (character: string) => join(DATA, `${character}.json`);

export const isChinese = (label: string): boolean =>
  known.has(label) || (/^\p{Script=Han}$/u.test(label) && existsSync(fileOf(label)));

/** From -0.5 to 0.5, with y downward. */
function centreLinesOf(character: string): Stroke[] {
  if (!known.has(character)) {
    const { medians }: { medians: Stroke[] } = JSON.parse(readFileSync(fileOf(character), "utf8"));
    const lines = mapPoints(medians, (x, y) => [x / SIDE - 0.5, (TOP - y) / SIDE - 0.5]);
    known.set(
      character,
      lines.map((line) => resample(line, 4 + Math.round(lengthOf(line) / STEP))),
    );
  }
  return known.get(character) ?? [];
}

/** In heights of a digit, about x = 0 and on the baseline. */
export function drawCharacter(character: string, hand: ChineseHand, random: Random): Stroke[] {
  const unsteadiness = 1.5 - hand.neatness;
  // A trait is mostly the writer's, partly their way with this character, and partly chance.
  const stray = (trait: string) =>
    hand.habit(`chinese ${trait}`) + 0.5 * hand.habit(`${character} ${trait}`) + random.normal(0.4 * unsteadiness);
  const loose = centreLinesOf(character).map((line) => loosened(withoutEntry(line), unsteadiness, random));
  const rounding = Math.round(clamp(2 + 3 * hand.joining + hand.habit("chinese rounding"), 1, 6));
  const strokes = joined(loose, LONGEST_JOIN * hand.joining, random).map((stroke) => rounded(stroke, rounding));

  const [width, size] = [0.94 * Math.exp(0.07 * stray("width")), SQUARE * Math.exp(0.04 * stray("size"))];
  const [rise, lean] = [0.05 + 0.06 * stray("rise"), 0.06 * stray("lean")];
  // These move the waist of the character, and make one side larger than the other.
  const [across, down, flare] = ["across", "down", "flare"].map((trait) => 0.16 * stray(trait));
  return mapPoints(strokes, (x, y) => {
    const [u, v] = [x + across * (0.25 - x * x), (y + down * (0.25 - y * y)) * (1 + flare * x)];
    return [size * (width * u - lean * v), MIDDLE + size * (v - rise * u)];
  });
}

/** A brush sets down at an angle before it turns into the stroke. A pen does not. */
const withoutEntry = (line: Stroke): Stroke => line.slice(line.length > 8 ? 1 : 0);

function loosened(line: Stroke, unsteadiness: number, random: Random): Stroke {
  const [centreX, centreY] = centreOf(boundsOf([line]));
  const [dx, dy, turn] = [0.011, 0.011, 0.04].map((deviation) => random.normal(deviation * unsteadiness));
  const scale = random.factor(0.06 * unsteadiness);
  return line.map(([x, y]) => {
    const [u, v] = [scale * (x - centreX), scale * (y - centreY)];
    return [centreX + dx + u - turn * v, centreY + dy + v + turn * u];
  });
}

function joined(lines: Stroke[], reach: number, random: Random): Stroke[] {
  const strokes = [lines[0]];
  for (const line of lines.slice(1)) {
    const last = strokes[strokes.length - 1];
    const way = [last[last.length - 1], line[0]];
    if (lengthOf(way) > reach * random.between(0.3, 1)) strokes.push(line);
    else {
      const between = resample(way, 3 + Math.round(distanceBetween(way[0], way[1]) / STEP)).slice(1, -1);
      strokes[strokes.length - 1] = [...last, ...between, ...line];
    }
  }
  return strokes;
}

function rounded(stroke: Stroke, passes: number): Stroke {
  if (passes === 0) return stroke;
  const eased = (at: number, axis: 0 | 1) => (stroke[at - 1][axis] + 2 * stroke[at][axis] + stroke[at + 1][axis]) / 4;
  const once: Stroke = stroke.map((point, at) =>
    at === 0 || at === stroke.length - 1 ? point : [eased(at, 0), eased(at, 1)],
  );
  return rounded(once, passes - 1);
}

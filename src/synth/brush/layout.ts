// Where a word's letters stand in its line crop.

import type { Random } from "../../base/random.ts";
import { clamp, sum } from "../../base/stats.ts";
import { type Letter, STRIDE } from "../../recognition/words/reader.ts";

/** For each letter, the columns that it usually needs before its place and after it. */
export type Bearings = Record<string, [before: number, after: number]>;

const [MARGIN, UNEVENNESS] = [12, 0.1];
const [LEAST_PITCH, MOST_PITCH] = [0.8, 1.6];
/** The brush's pictures are a multiple of this wide, so that a preview's can still be halved three times. */
const WIDTH_STEP = 16;
/** A column further than this from every letter is space. */
const LETTER_REACH = 10;

export interface Layout {
  letters: { text: string; x: number }[];
  width: number;
}

const usualGap = (before: string, after: string, bearings: Bearings) =>
  (bearings[before]?.[1] ?? 0) + (bearings[after]?.[0] ?? 0);

/** How many times as far apart as usual a hand sets its letters, from the runs of them that were read. */
export function pitchOf(runs: readonly Letter[][], bearings: Bearings): number {
  const pairs = runs.flatMap((run) => run.slice(1).map((letter, at) => [run[at], letter]));
  const usual = sum(pairs.map(([a, b]) => usualGap(a.text, b.text, bearings)));
  return clamp((sum(pairs.map(([a, b]) => b.x - a.x)) + MARGIN) / (usual + MARGIN), LEAST_PITCH, MOST_PITCH);
}

export function layOutWord(word: string, bearings: Bearings, pitch: number, random: Random): Layout {
  let x = MARGIN;
  const letters = [...word].map((text, at, all) => {
    if (at > 0) x += Math.max(STRIDE, pitch * random.factor(UNEVENNESS) * usualGap(all[at - 1], text, bearings));
    return { text, x: STRIDE * Math.round(x / STRIDE) };
  });
  return { letters, width: WIDTH_STEP * Math.ceil((x + MARGIN) / WIDTH_STEP) };
}

/** For each column, the index of its letter, or -1. */
export function cellsOf({ letters, width }: Layout): number[] {
  return Array.from({ length: width }, (_, column) => {
    const distances = letters.map(({ x }) => Math.abs(column + 0.25 - x));
    const least = Math.min(...distances);
    return least < LETTER_REACH ? distances.indexOf(least) : -1;
  });
}

// What makes a line of text one writer's, beyond the shapes of its letters. Lengths are in heights of a digit.

import type { Random } from "../../base/random.ts";
import { maxBy } from "../../base/stats.ts";
import { widthOf } from "../../image/geometry.ts";
import type { Formula, Glyph } from "../../ink/formula.ts";
import { boundsOf, lengthOf, mapPoints, type Point, type Stroke } from "../../ink/strokes.ts";
import { isChinese } from "./chinese.ts";
import type { Writer } from "./writer.ts";

const X_HEIGHT = 0.66;
const LIGATURE_POINTS = 10;
/** A join starts at a stroke's end, or goes to its start, if that lies within this share of the letter's near side. */
const NEAR_SIDE = 0.45;
/** Their tails swing through to the next letter from wherever they end. */
const TAILED = /^[gjy]$/;
/** These lead on from the top. From the baseline, an r would be a c, and an o an a. */
const ENDING_HIGH = /^[orvwóöøô]$/;

/** Adds to a letter the stroke that leads on to the next. */
export function joinedTo(letter: Glyph, next: Glyph, random: Random): Glyph {
  const [from, to] = [exitOf(letter), entryOf(next)];
  const run = to[0] - from[0];
  if (run < 0.05) return letter;
  // The pen dips, and climbs into the next letter. Level joins would look like a line struck through the word.
  const sag =
    Math.min(0.25, 0.6 * run, from[1] > 0.1 ? 0.12 : 0.12 - from[1]) * random.factor(0.3) * (from[1] > 0.1 ? -2 : 1);
  const bend: Point = [from[0] + 0.62 * run, 0.7 * from[1] + 0.3 * to[1] + sag];
  const ligature = Array.from({ length: LIGATURE_POINTS + 1 }, (_, at): Point => {
    const t = at / LIGATURE_POINTS;
    const along = (axis: 0 | 1) => (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * bend[axis] + t ** 2 * to[axis];
    return [along(0), along(1)];
  });
  const ending = letter.strokes.findIndex((stroke) => stroke.at(-1) === from);
  const strokes =
    ending < 0
      ? [...letter.strokes, ligature]
      : letter.strokes.with(ending, [...letter.strokes[ending], ...ligature.slice(1)]);
  return { ...letter, strokes };
}

/** The strokes that reach below the middle of a small letter: no dot, accent or crossbar. */
function bodyOf({ strokes }: Glyph): Stroke[] {
  const [, top, , bottom] = boundsOf(strokes);
  const body = strokes.filter((stroke) => boundsOf([stroke])[3] >= bottom - 0.3 * (bottom - top));
  return body.toSorted((a, b) => lengthOf(b) - lengthOf(a));
}

function exitOf(letter: Glyph): Point {
  const body = bodyOf(letter);
  const box = boundsOf(body);
  const ends = body.map((stroke) => stroke[stroke.length - 1]);
  if (TAILED.test(letter.label)) return maxBy(ends, ([, y]) => y) ?? ends[0];
  const isOnLine = ([, y]: Point) => y > -X_HEIGHT - 0.15 && y < 0.15;
  if (ENDING_HIGH.test(letter.label)) return maxBy(body.flat(), ([x, y]) => x - 0.7 * y) ?? ends[0];
  const end = ends.find((point) => isOnLine(point) && point[0] > box[2] - NEAR_SIDE * widthOf(box) - 0.1);
  return end ?? maxBy(body.flat().filter(isOnLine), ([x, y]) => x + 0.5 * y) ?? ends[0];
}

function entryOf(letter: Glyph): Point {
  const body = bodyOf(letter);
  const box = boundsOf(body);
  const isOnLine = ([, y]: Point) => y > -X_HEIGHT - 0.15 && y < 0;
  const start = body.map(([first]) => first).find((point) => point[0] < box[0] + NEAR_SIDE * widthOf(box) + 0.1);
  if (start && isOnLine(start)) return start;
  return maxBy(body.flat().filter(isOnLine), ([x, y]) => -x - 0.5 * y) ?? body[0][0];
}

/** Gives a line the writer's slant and width, and their proportions of small letters to tall ones and to tails. */
export function inProportion({ glyphs, edges }: Formula, writer: Writer): Formula {
  const factor = (trait: string, deviation: number) => Math.exp(deviation * writer.habit(`script ${trait}`));
  const [width, small, tail] = [factor("width", 0.13), factor("small", 0.14), factor("tail", 0.22)];
  const tall = Math.max(1 - X_HEIGHT * small, 0.25) / (1 - X_HEIGHT);
  const lean = 0.17 * writer.habit("script lean");
  const latin = (x: number, y: number): Point => {
    const height = y > 0 ? tail * y : y > -X_HEIGHT ? small * y : tall * (y + X_HEIGHT) - small * X_HEIGHT;
    return [width * x - lean * height, height];
  };
  // Chinese characters have proportions of their own.
  if (glyphs.some(({ label }) => isChinese(label))) return { glyphs, edges };
  // Digits and capitals would be kinked at the height of the small letters.
  const upright = (x: number, y: number): Point => [width * x - lean * y, y];
  const moved = ({ label, strokes }: Glyph) => mapPoints(strokes, /^\p{Ll}$/u.test(label) ? latin : upright);
  return { edges, glyphs: glyphs.map((glyph) => ({ label: glyph.label, strokes: moved(glyph) })) };
}

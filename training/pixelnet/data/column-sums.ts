// Sums set out in columns. Lengths are in heights of a digit.
import type { Random } from "../../../src/base/random.ts";
import { grow } from "../../../src/image/geometry.ts";
import { type Formula, strokesOf, treeOf } from "../../../src/ink/formula.ts";
import { boundsOf, mapPoints, resample, type Stroke } from "../../../src/ink/strokes.ts";
import { COLUMN_RULE, joinTrees } from "../../../src/latex/tree.ts";
import { integer } from "../../../src/synth/seeds.ts";
import { distort } from "../../mathnet/data/augment.ts";
import type { Scene } from "../../mathnet/data/strays.ts";

/** The rows of a sum, a difference or a long multiplication. The digits are random: a mistake must be read as it stands. */
export function inventColumnSum(random: Random): string[] {
  const decimals = random.chance(0.15) ? integer(random, 1, 2) : 0;
  const number = (digits: number) => (10 ** (digits - random.between(0, 1))).toFixed(decimals);
  const digits = integer(random, 1, 4);
  const sign = random.pick(["+", "+", "-", "-", "\\times "]);
  const addends = sign === "+" && random.chance(0.15) ? [number(digits)] : [];
  const partial = sign.length > 1 && random.chance(0.5) ? [number(digits + 1), number(digits), COLUMN_RULE] : [];
  const answer = random.chance(0.9) ? [number(digits + random.index(2))] : [];
  return [number(digits), ...addends, sign + number(integer(random, 1, digits)), COLUMN_RULE, ...partial, ...answer];
}

/** With small carried digits here and there, which are no part of the reading. */
export async function writeColumnSum(write: (latex: string) => Promise<Formula>, random: Random): Promise<Scene> {
  const [pitch, leading] = [random.between(0.75, 1.4), random.between(1.2, 1.7)];
  const rows = inventColumnSum(random);
  const columns = Math.max(...rows.map((row) => row.replace(/\\\w+/, "").length)) + 1;
  const strays: Stroke[] = [];
  let sum: Formula | undefined;
  let baseline = 0;
  for (const row of rows) {
    const isRule = row === COLUMN_RULE;
    baseline += isRule ? random.between(0.15, 0.55) : leading;
    const line = isRule
      ? rule(columns * pitch, baseline, random)
      : inColumns(await write(row), pitch, baseline, random);
    if (isRule && random.chance(0.4)) {
      const [x, y] = [-pitch * (integer(random, 0, columns - 2) + random.between(0.3, 0.6)), baseline - 0.05];
      const carry = strokesOf((await write(random.pick([..."11123"]))).glyphs);
      strays.push(...mapPoints(carry, (u, v) => [x + 0.35 * u, y + 0.35 * v]));
    }
    const { edges } = sum ? joinTrees(treeOf(sum), treeOf(line), "line_start") : line;
    sum = { glyphs: [...(sum?.glyphs ?? []), ...line.glyphs], edges };
  }
  const formula = distort(sum as Formula, 0.5, random);
  return { formula, strays, frame: grow(boundsOf(strokesOf(formula.glyphs)), random.between(0.1, 0.6)) };
}

function inColumns({ glyphs, edges }: Formula, pitch: number, baseline: number, random: Random): Formula {
  let column = 0.5;
  const placed = glyphs.toReversed().map(({ label, strokes }) => {
    const isPoint = label === ".";
    const isApart = /[-+\\]/.test(label) && random.chance(0.5);
    column -= isPoint ? 0 : isApart ? 2 : 1;
    const [left, , right] = boundsOf(strokes);
    const shift = (column + (isPoint ? 0 : 0.5)) * pitch - (left + right) / 2 + random.normal(0.06);
    return { label, strokes: mapPoints(strokes, (x, y) => [x + shift, y + baseline]) };
  });
  return { glyphs: placed.toReversed(), edges };
}

function rule(length: number, y: number, random: Random): Formula {
  const ends: Stroke = [
    [-length - random.between(-0.5, 0.8), y + random.normal(0.06)],
    [random.between(0.4, 1.5), y + random.normal(0.06)],
  ];
  return { glyphs: [{ label: COLUMN_RULE, strokes: [resample(ends, 12)] }], edges: [] };
}

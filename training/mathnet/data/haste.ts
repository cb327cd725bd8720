// What writing fast does to strokes. Lengths are in heights of a digit.

import type { Random } from "../../../src/base/random.ts";
import { type Formula, treeOf } from "../../../src/ink/formula.ts";
import { distanceBetween, mapPoints, type Stroke } from "../../../src/ink/strokes.ts";
import { childrenOf } from "../../../src/latex/tree.ts";

const endOf = (stroke: Stroke) => stroke[stroke.length - 1];
const IS_LETTER = /^[a-zA-Z\d]$/;

/** A quick hand does not lift the pen between strokes that end and start within `reach` of each other. */
export function joined(strokes: readonly Stroke[], reach: number, random: Random): Stroke[] {
  const result: Stroke[] = [];
  for (const stroke of strokes) {
    const last = result.at(-1);
    if (last && distanceBetween(endOf(last), stroke[0]) < reach && random.chance(0.7))
      result[result.length - 1] = [...last, ...stroke];
    else result.push(stroke);
  }
  return result;
}

/** A stroke in which the pen left the paper for a moment. */
function broken(stroke: Stroke, random: Random): Stroke[] {
  if (stroke.length < 16) return [stroke];
  const at = Math.floor(stroke.length * random.between(0.2, 0.65));
  return [stroke.slice(0, at), stroke.slice(at + Math.ceil(stroke.length * random.between(0.04, 0.12)))];
}

/** Writes a formula narrower. Strokes miss one another, the pen skips, and it drags within a symbol and on to the next. */
export function runOn(formula: Formula, random: Random): Formula {
  const children = childrenOf(treeOf(formula));
  const [reach, drag] = [random.chance(0.35) ? 0.55 : 0, random.chance(0.15) ? random.between(0, 0.6) : 0];
  const [slip, skip] = [random.between(0, 0.04), random.chance(0.1) ? 0.15 : 0.01];
  const narrowness = random.between(0.7, 1.1);
  const glyphs = formula.glyphs.map(({ label, strokes }, index) => {
    const own = IS_LETTER.test(label) || label === "=" ? joined(strokes, reach, random) : strokes;
    const next = formula.glyphs[children[index].right ?? -1];
    const last = own[own.length - 1];
    const isDragged =
      IS_LETTER.test(label) && next && distanceBetween(endOf(last), next.strokes[0][0]) < 0.75 && random.chance(drag);
    const dragged = isDragged ? own.with(-1, [...last, next.strokes[0][0]]) : own;
    const placed = dragged.flatMap((stroke) => {
      const [dx, dy] = dragged.length > 1 ? [random.normal(slip), random.normal(slip)] : [0, 0];
      return mapPoints(random.chance(skip) ? broken(stroke, random) : [stroke], (x, y) => [
        narrowness * x + dx,
        y + dy,
      ]);
    });
    return { label, strokes: placed };
  });
  return { glyphs, edges: formula.edges };
}

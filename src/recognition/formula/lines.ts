// Parts several lines of working, so that each is read by itself. Fractions, limits and matrices stay whole.

import { maxBy, mean, median, quantile, sum } from "../../base/stats.ts";
import { type Box, centreOf, heightOf, overlapX, overlapY, unionOf, widthOf } from "../../image/geometry.ts";
import { boundsOf, type Stroke, typicalSize } from "../../ink/strokes.ts";

/** With fewer strokes than this in all, or than this in two lines, the networks find the lines better themselves. */
const [FEWEST_STROKES, FEWEST_IN_TWO] = [30, 60];
/** A line has at least so many strokes, and is so many symbols long. What is less belongs to the nearest line. */
const [LINE_STROKES, LINE_LENGTH] = [4, 2.5];
/** In sizes of a symbol: the widest gap within a phrase, and how far from its bar a fraction's parts begin. */
const [PHRASE_GAP, FRACTION_GAP] = [2.5, 1];
/** The slopes that lines are tried at. */
const SLOPES = Array.from({ length: 21 }, (_, step) => (step - 10) / 60);

/** The indices of each line's strokes, from the top line down. */
export function linesOf(strokes: readonly Stroke[]): number[][] {
  const all = [...strokes.keys()];
  if (strokes.length < FEWEST_STROKES) return [all];
  const unit = typicalSize(strokes);
  const boxes = levelled(
    strokes.map((stroke) => boundsOf([stroke])),
    unit,
  );
  const boxOf = (indices: number[]) => unionOf(indices.map((index) => boxes[index]));
  const middleOf = (indices: number[]) => median(indices.map((index) => centreOf(boxes[index])[1]));

  const phrases = clustersOf(boxes.length, [...neighbours(boxes, unit), ...stacks(boxes, unit)]);
  const sizeOf = (phrase: number[]) =>
    quantile(
      phrase.map((index) => heightOf(boxes[index])),
      0.88,
    );
  const fullSize = Math.max(0, ...phrases.filter(({ length }) => length >= LINE_STROKES).map(sizeOf));
  // The tips of the next line, which a crop has cut off, are left for the networks to call stray.
  const isLine = (phrase: number[]) =>
    phrase.length >= LINE_STROKES && widthOf(boxOf(phrase)) > LINE_LENGTH * unit && sizeOf(phrase) > 0.7 * fullSize;
  const lines: number[][] = [];
  for (const phrase of phrases.toSorted((a, b) => Number(isLine(b)) - Number(isLine(a)) || b.length - a.length)) {
    const box = boxOf(phrase);
    const distance = (line: number[]) => Math.abs(middleOf(line) - middleOf(phrase)) - overlapY(boxOf(line), box);
    const nearest = maxBy(lines, (line) => -distance(line));
    const isLevel = nearest && overlapY(boxOf(nearest), box) > 0.5 * Math.min(heightOf(box), heightOf(boxOf(nearest)));
    if (nearest && (isLevel || !isLine(phrase))) nearest.push(...phrase);
    else lines.push([...phrase]);
  }
  if (lines.length === 2 && strokes.length < FEWEST_IN_TWO) return [all];
  return lines.sort((a, b) => middleOf(a) - middleOf(b)).map((line) => line.sort((a, b) => a - b));
}

/** The boxes moved up or down, to undo the slope at which their middles crowd most into few rows. */
function levelled(boxes: Box[], unit: number): Box[] {
  const crowding = (slope: number) => {
    const rows = new Map<number, number>();
    for (const [x, y] of boxes.map(centreOf)) {
      const row = Math.round((2 * (y - slope * x)) / unit);
      for (const near of [row, row + 1]) rows.set(near, (rows.get(near) ?? 0) + 1);
    }
    return sum([...rows.values()].map((count) => count ** 2)) * (1 - Math.abs(slope) / 4);
  };
  const slope = maxBy(SLOPES, crowding) ?? 0;
  return boxes.map((box) => box.map((edge, side) => edge - (side % 2) * slope * centreOf(box)[0]) as Box);
}

type Link = [number, number];

/** Each stroke with the nearest on either side that is level with it. */
function neighbours(boxes: Box[], unit: number): Link[] {
  const padded = boxes.map((box): Box => {
    const lack = Math.max(0, 0.5 * unit - heightOf(box)) / 2;
    return [box[0], box[1] - lack, box[2], box[3] + lack];
  });
  return padded.flatMap((box, index) =>
    [-1, 1].flatMap((side): Link[] => {
      const level = [...padded.keys()].filter((other) => {
        const isLevel = overlapY(box, padded[other]) > 0.55 * Math.min(heightOf(box), heightOf(padded[other]));
        const isBeside = side * (centreOf(padded[other])[0] - centreOf(box)[0]) > 0;
        return isLevel && isBeside && overlapX(box, padded[other]) > -PHRASE_GAP * unit;
      });
      const nearest = maxBy(level, (other) => overlapX(box, padded[other]));
      return nearest === undefined ? [] : [[index, nearest]];
    }),
  );
}

/** A bar or a sum with what stands close above and below it, and a tall bracket with what stands close beside it. */
function stacks(boxes: Box[], unit: number): Link[] {
  return boxes.flatMap((box, index) => {
    const those = (test: (other: Box) => boolean) => [...boxes.keys()].filter((at) => at !== index && test(boxes[at]));
    const linked = (others: number[]) => others.map((other): Link => [index, other]);
    if (isLargeOperator(box, unit)) return linked(those((other) => isLimitOf(box, other, unit)));
    if (heightOf(box) > 2.8 * unit && heightOf(box) > 2 * widthOf(box))
      return linked(those((other) => overlapY(box, other) > 0.7 * heightOf(other) && overlapX(box, other) > -2 * unit));
    if (widthOf(box) < 0.7 * unit || widthOf(box) < 2.5 * heightOf(box)) return [];
    const middle = centreOf(box)[1];
    const [above, below] = [-1, 1].map((side) =>
      those((other) => {
        const isCovered = centreOf(other)[0] > box[0] && centreOf(other)[0] < box[2] && heightOf(other) > 0.3 * unit;
        return (
          isCovered && side * (centreOf(other)[1] - middle) > 0.2 * unit && overlapY(box, other) > -FRACTION_GAP * unit
        );
      }),
    );
    const gapTo = (side: number[]) => mean(side.map((other) => -overlapY(box, boxes[other])));
    // A minus sign between two close lines has more room around it than a fraction's bar.
    const isBar = above.length > 0 && below.length > 0 && gapTo(above) + gapTo(below) < 0.5 * widthOf(box) + 0.6 * unit;
    return isBar ? linked([...above, ...below]) : [];
  });
}

const isLargeOperator = (box: Box, unit: number) =>
  heightOf(box) > 1.7 * unit && widthOf(box) > 1.3 * unit && widthOf(box) < 2 * heightOf(box);

const isLimitOf = (sign: Box, other: Box, unit: number) =>
  overlapX(sign, other) > 0.5 * widthOf(other) &&
  overlapY(sign, other) > -0.8 * unit &&
  heightOf(other) < 0.5 * heightOf(sign);

function clustersOf(count: number, links: Link[]): number[][] {
  const clusters = Array.from({ length: count }, (_, index) => [index]);
  for (const [a, b] of links) {
    const [kept, merged] = [clusters[a], clusters[b]];
    if (kept === merged) continue;
    kept.push(...merged);
    for (const index of merged) clusters[index] = kept;
  }
  return [...new Set(clusters)];
}

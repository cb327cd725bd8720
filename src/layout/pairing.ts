import { dot } from "../base/stats.ts";
import {
  areaOf,
  type Box,
  centreOf,
  contains,
  heightOf,
  overlapX,
  overlapY,
  sharedArea,
  widthOf,
} from "../image/geometry.ts";
import { type Arc, minCostFlow } from "./min-cost-flow.ts";

/** The weights of: the share of the figure inside the question, of the question inside the figure, and its centre being in. */
const OVERLAP_WEIGHTS = [1, 0.2, 0.5];
/** The weights of: the gap across, the gap down, and the distance between centres, each as a share of the page. */
const DISTANCE_WEIGHTS = [4, 8, 0.5];
/** Scores are rounded to this many steps a unit, and ties then broken by less than a step. */
const RESOLUTION = 10_000;

/** How well a figure's place fits a question's. */
export function pairScore(figure: Box, question: Box, page: Box): number {
  const shared = sharedArea(figure, question);
  const [[x0, y0], [x1, y1]] = [centreOf(figure), centreOf(question)];
  const overlaps = [shared / areaOf(figure), shared / areaOf(question), Number(contains(question, [x0, y0]))];
  const distances = [
    Math.max(0, -overlapX(figure, question)) / widthOf(page),
    Math.max(0, -overlapY(figure, question)) / heightOf(page),
    (2 * Math.hypot(x1 - x0, y1 - y0)) / Math.hypot(widthOf(page), heightOf(page)),
  ];
  return dot(overlaps, OVERLAP_WEIGHTS) - dot(distances, DISTANCE_WEIGHTS);
}

/**
 * For each figure, the index of its question, or undefined: the pairing with the highest total of
 * `scores[figure][question]` in which no question has more than `capacity` figures. Leaving one unpaired scores 0.
 */
export function assignFigures(scores: number[][], capacity: number): (number | undefined)[] {
  const [figures, questions] = [scores.length, scores[0]?.length ?? 0];
  const [source, sink] = [figures + questions, figures + questions + 1];
  const step = figures * (questions + 1);
  const pairs = scores.flatMap((row, figure) =>
    row.flatMap((score, question): Arc[] => {
      const cost = -Math.round(score * RESOLUTION) * step + question + 1;
      return score > 0 ? [{ from: figure, to: figures + question, capacity: 1, cost }] : [];
    }),
  );
  const arcs: Arc[] = [
    ...pairs,
    ...scores.map((_, figure) => ({ from: source, to: figure, capacity: 1, cost: 0 })),
    ...scores.map((_, figure) => ({ from: figure, to: sink, capacity: 1, cost: 0 })),
    ...Array.from({ length: questions }, (_, question) => ({ from: figures + question, to: sink, capacity, cost: 0 })),
  ];
  const flow = minCostFlow(sink + 1, arcs, source, sink);
  const chosen = new Map(pairs.filter((_, i) => flow[i] > 0).map(({ from, to }) => [from, to - figures]));
  return scores.map((_, figure) => chosen.get(figure));
}

import { clamp, dot, mean, sum } from "../../../src/base/stats.ts";
import { logSumExp } from "../../../src/recognition/formula/scores.ts";

const ROUNDS = 40;
/** The pull towards the starting weights, as much as that of so many formulas. */
const PRIOR = 15;

export interface RankingList {
  /** `[reading][feature]` */
  features: number[][];
  errors: number[];
}

/** Softmax regression by coordinate descent: the readings with the fewest errors are to get most of the probability. */
export function fitRanking(lists: readonly RankingList[], start: readonly number[]): number[] {
  const weights = [...start];
  for (let round = 0; round < ROUNDS; round++) {
    for (const k of weights.keys()) {
      const terms = lists.map(({ features, errors }) => {
        const fewest = Math.min(...errors);
        const all = momentsOf(features, weights, k);
        const best = momentsOf(
          features.filter((_, at) => errors[at] === fewest),
          weights,
          k,
        );
        return { slope: all.mean - best.mean, curvature: all.variance };
      });
      const pull = PRIOR / lists.length;
      const step =
        (mean(terms.map(({ slope }) => slope)) + pull * (weights[k] - start[k])) /
        (mean(terms.map(({ curvature }) => curvature)) + pull);
      // Newton's whole step can overshoot where the softmax is saturated.
      weights[k] -= clamp(step / 2, -0.2, 0.2);
    }
  }
  return weights.map((weight) => Number(weight.toFixed(4)));
}

/** Of one feature, with each reading counted by its share. */
function momentsOf(features: number[][], weights: number[], k: number): { mean: number; variance: number } {
  const scores = features.map((row) => dot(row, weights));
  const total = logSumExp(scores);
  const expected = (of: (value: number) => number) =>
    sum(features.map((row, at) => Math.exp(scores[at] - total) * of(row[k])));
  const middle = expected((value) => value);
  return { mean: middle, variance: expected((value) => (value - middle) ** 2) };
}

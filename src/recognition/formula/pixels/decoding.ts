import { RELATIONS } from "../../../latex/tree.ts";
import { likelyTrees } from "../graph-decoding.ts";
import { likeliestLabels, type PlacedTree, type Predictions } from "../predictions.ts";
import { type GraphScores, logSigmoid, logSumExp } from "../scores.ts";
import type { Proposals } from "./networks.ts";

/** Trees are searched for among the likely proposals, and again with each of a few doubtful ones taken the other way. */
const [TREES, MAX_DOUBTS, DOUBTFUL_LOGIT] = [10, 5, 3.5];
/** The search slows with the cube of the number of symbols, so past this many the first tree has to do. */
const MAX_SEARCHED_SYMBOLS = 90;

export const likelySymbols = ({ objectness }: Proposals): number[] =>
  [...objectness.keys()].filter((at) => objectness[at] > 0);

/** The likeliest trees over the proposals, by Chu-Liu/Edmonds. The first is over those that are likely to be symbols. */
export function treesAmong(proposals: Proposals, isSearched = true): PlacedTree[] {
  const { objectness, boxes } = proposals;
  const trees = (kept: number[], count: number) =>
    likelyTrees(scoresAmong(proposals, kept), count).map(({ tree }) => ({ tree, boxes: kept.map((at) => boxes[at]) }));
  const likely = likelySymbols(proposals);
  if (likely.length === 0) return [];
  if (!isSearched || likely.length > MAX_SEARCHED_SYMBOLS) return trees(likely, 1);
  const others = [...objectness.keys()]
    .filter((at) => Math.abs(objectness[at]) < DOUBTFUL_LOGIT)
    .sort((a, b) => Math.abs(objectness[a]) - Math.abs(objectness[b]))
    .slice(0, MAX_DOUBTS)
    .map((doubt) => [...objectness.keys()].filter((at) => objectness[at] > 0 !== (at === doubt)))
    .filter((kept) => kept.length > 0);
  return [...trees(likely, TREES), ...others.flatMap((kept) => trees(kept, 1))];
}

function scoresAmong({ vocabulary, labels, parents, relations }: Proposals, kept: number[]): GraphScores {
  return {
    vocabulary,
    labels: kept.map((at) => labels[at]),
    edges: kept.map((child) => {
      const logits = kept.map((parent) => parents[child][parent]);
      const total = logSumExp(logits);
      return logits.map((logit) => logit - total);
    }),
    relations: (child, parent) => relations(kept[child], kept[parent]),
  };
}

export function predictionsOf(proposals: Proposals): Predictions {
  const { vocabulary, boxes, objectness, labels, parents, relations } = proposals;
  // A parent counts by as much as it is likely to be a symbol at all.
  const totals = parents.map((row) => logSumExp(row.map((logit, parent) => logit + logSigmoid(objectness[parent]))));
  return {
    boxes,
    objectness,
    labels: labels.map((row) => likeliestLabels(row, vocabulary)),
    edge: (parent, child, relation) =>
      Math.min(0, parents[child][parent] - totals[child]) + relations(child, parent)[RELATIONS.indexOf(relation)],
  };
}

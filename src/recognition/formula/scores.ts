import { indexOfMax, sum } from "../../base/stats.ts";
import { RELATIONS, rootOf, type SymbolTree } from "../../latex/tree.ts";
import { formScore } from "./form.ts";

/** What the symbol network makes of one grouping of the strokes. All scores are logarithms of probabilities. */
export interface GraphScores {
  vocabulary: readonly string[];
  /** `[symbol][label]` */
  labels: readonly (readonly number[])[];
  /** `[child][parent]`. A symbol's own index stands for being the root. */
  edges: readonly (readonly number[])[];
  /** A score for each of `RELATIONS`, given that the edge exists. */
  relations(child: number, parent: number): readonly number[];
}

/** One way to read the ink. */
export interface Reading {
  tree: SymbolTree;
  /** The strokes of each symbol. A symbol that a decoder added has none. */
  groups: readonly (readonly number[])[];
  /** How well the ink bears it out. */
  inkScore: number;
}

export const logSigmoid = (logit: number): number => Math.min(logit, 0) - Math.log1p(Math.exp(-Math.abs(logit)));

export function logSumExp(scores: ArrayLike<number>): number {
  const best = scores[indexOfMax(scores)];
  let total = 0;
  for (let at = 0; at < scores.length; at++) total += Math.exp(scores[at] - best);
  return best + Math.log(total);
}

/** The score of a tree over the scored symbols: its labels, its root, its edges, their relations, and its form. */
export function treeScore(tree: SymbolTree, scores: GraphScores): number {
  const root = Math.max(rootOf(tree), 0);
  const labels = tree.labels.map((label, symbol) => scores.labels[symbol][scores.vocabulary.indexOf(label)]);
  const edges = tree.edges.map(
    ([parent, child, relation]) =>
      scores.edges[child][parent] + scores.relations(child, parent)[RELATIONS.indexOf(relation)],
  );
  return scores.edges[root][root] + sum(labels) + sum(edges) + formScore(tree);
}

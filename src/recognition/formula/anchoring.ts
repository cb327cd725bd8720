import { sum } from "../../base/stats.ts";
import { RELATIONS, rootOf, type SymbolTree } from "../../latex/tree.ts";
import { formScore } from "./form.ts";
import type { GraphScores, Reading } from "./scores.ts";

/** The cost of a symbol with no ink, or of ink with no symbol. High, so that a decoder cannot mend a writer's mistake. */
const UNMATCHED = -7;

/**
 * Ties a decoder's tree, whose symbols are in reading order, to the ink, and gives it the tree score.
 * `order` lists the scored groups in the reading order that the decoder saw.
 */
export function anchor(tree: SymbolTree, order: number[], groups: Reading["groups"], scores: GraphScores): Reading {
  const labelScore = (symbol: number, place: number) =>
    scores.labels[order[place]][scores.vocabulary.indexOf(tree.labels[symbol])];
  const { places, score } = align(tree.labels.length, order.length, labelScore);
  const groupOf = places.map((place) => (place === undefined ? undefined : order[place]));
  const root = groupOf[rootOf(tree)];
  const edges = tree.edges.map(([from, to, relation]) => {
    const [parent, child] = [groupOf[from], groupOf[to]];
    if (parent === undefined || child === undefined) return 0;
    return scores.edges[child][parent] + scores.relations(child, parent)[RELATIONS.indexOf(relation)];
  });
  return {
    tree,
    groups: groupOf.map((group) => (group === undefined ? [] : groups[group])),
    inkScore: score + (root === undefined ? 0 : scores.edges[root][root]) + sum(edges) + formScore(tree),
  };
}

/** The best order-keeping match of symbols to places, as for an edit distance. */
function align(symbolCount: number, placeCount: number, labelScore: (symbol: number, place: number) => number) {
  const best = Array.from({ length: symbolCount + 1 }, (_, i) =>
    Array.from({ length: placeCount + 1 }, (_, j) => (i + j) * UNMATCHED),
  );
  const matched = (i: number, j: number) => best[i - 1][j - 1] + labelScore(i - 1, j - 1);
  for (let i = 1; i <= symbolCount; i++) {
    for (let j = 1; j <= placeCount; j++) {
      best[i][j] = Math.max(matched(i, j), best[i - 1][j] + UNMATCHED, best[i][j - 1] + UNMATCHED);
    }
  }
  const places = Array<number | undefined>(symbolCount).fill(undefined);
  for (let [i, j] = [symbolCount, placeCount]; i > 0 && j > 0; ) {
    if (best[i][j] === matched(i, j)) places[--i] = --j;
    else if (best[i - 1][j] >= best[i][j - 1]) i--;
    else j--;
  }
  return { places, score: best[symbolCount][placeCount] };
}

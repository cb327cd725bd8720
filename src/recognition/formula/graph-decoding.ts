import { indexOfMax, maxBy } from "../../base/stats.ts";
import { allows, type Edge, RELATIONS, rootOf, type SymbolTree } from "../../latex/tree.ts";
import { bestArborescence } from "./arborescence.ts";
import { labelTree, SURE_CHILDREN } from "./labelling.ts";
import { type GraphScores, treeScore } from "./scores.ts";

/** The score of a choice that is set aside to find the next best, and of one that is never to be made. */
const [SET_ASIDE, FORBIDDEN] = [-1e3, -1e7];
/** A choice that leads its runner-up by more than this is not questioned. */
const MAX_MARGIN = 7;

export interface ScoredTree {
  tree: SymbolTree;
  score: number;
}

/** The best arborescence with its best labels. It is always valid. */
export function bestTree(scores: GraphScores): SymbolTree {
  const parents = bestArborescence(scores.edges);
  const labelled = labelTree(parents, scores);
  return typeof labelled === "number" ? bestTree(withFewChildren(scores, labelled)) : labelled;
}

/** Leaves a crowded parent its best few children. The next symbol is among them, so that a plain row stays possible. */
function withFewChildren(scores: GraphScores, parent: number): GraphScores {
  const others = [...scores.edges.keys()].filter((child) => child !== parent && child !== parent + 1);
  const barred = others.sort((a, b) => scores.edges[b][parent] - scores.edges[a][parent]).slice(SURE_CHILDREN - 1);
  return {
    ...scores,
    edges: scores.edges.map((row, child) => (barred.includes(child) ? row.with(parent, FORBIDDEN) : row)),
  };
}

/** Up to `count` valid trees, best first: the best one, and those that follow from undoing its closest calls. */
export function likelyTrees(scores: GraphScores, count: number): ScoredTree[] {
  const found = new Map<string, ScoredTree>();
  const untried = new Set([{ promise: 0, narrow: () => scores }]);
  for (let tries = 0; tries < 2 * count && found.size < count; tries++) {
    const next = maxBy(untried, ({ promise }) => promise);
    if (!next) break;
    untried.delete(next);
    const narrowed = next.narrow();
    const tree = bestTree(narrowed);
    const key = JSON.stringify(tree);
    if (found.has(key)) continue;
    const score = treeScore(tree, scores);
    found.set(key, { tree, score });
    for (const { margin, narrow } of closeCalls(tree, narrowed)) {
      if (margin < MAX_MARGIN) untried.add({ promise: score - margin, narrow });
    }
  }
  return [...found.values()].sort((a, b) => b.score - a.score);
}

/** Each choice in a tree, with its lead over the runner-up and the scores in which it is set aside. */
function* closeCalls(tree: SymbolTree, scores: GraphScores): Generator<{ margin: number; narrow(): GraphScores }> {
  const without = (rows: GraphScores["labels"], row: number, column: number) =>
    rows.with(row, rows[row].with(column, SET_ASIDE));
  const edgeCall = (child: number, parent: number, cost: number) => ({
    margin: lead(scores.edges[child], parent) + cost,
    narrow: () => ({ ...scores, edges: without(scores.edges, child, parent) }),
  });

  for (const [symbol, name] of tree.labels.entries()) {
    const label = scores.vocabulary.indexOf(name);
    const margin = lead(scores.labels[symbol], label, 1);
    yield { margin, narrow: () => ({ ...scores, labels: without(scores.labels, symbol, label) }) };
  }
  yield edgeCall(rootOf(tree), rootOf(tree), 0);
  for (const [parent, child, name] of tree.edges) {
    const row = scores.relations(child, parent);
    const relation = RELATIONS.indexOf(name);
    yield edgeCall(child, parent, row[relation]);
    const relations = (c: number, p: number) =>
      c === child && p === parent ? row.with(relation, SET_ASIDE) : scores.relations(c, p);
    yield { margin: lead(row, relation), narrow: () => ({ ...scores, relations }) };
  }
}

/** How far the chosen score is ahead of the best other one, from an index on. */
function lead(row: readonly number[], chosen: number, from = 0): number {
  let runnerUp = SET_ASIDE;
  for (let at = from; at < row.length; at++) if (at !== chosen && row[at] > runnerUp) runnerUp = row[at];
  return row[chosen] - runnerUp;
}

/** No graph decoding: every symbol takes its likeliest label, parent and relation. Edges that break a rule are left out. */
export function greedyForest(scores: GraphScores): SymbolTree {
  const labels = scores.labels.map((row) => scores.vocabulary[indexOfMax(row, 1)]);
  const edges: Edge[] = [];
  for (const [child, row] of scores.edges.entries()) {
    const parent = indexOfMax(row);
    const relation = RELATIONS[indexOfMax(scores.relations(child, parent))];
    const isTaken = edges.some((edge) => edge[0] === parent && edge[2] === relation);
    if (parent !== child && !isTaken && allows(labels[parent], relation)) edges.push([parent, child, relation]);
  }
  return { labels, edges };
}

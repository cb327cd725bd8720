import { edgesAmong, readingOrder, type SymbolTree } from "../../latex/tree.ts";
import { greedyForest, likelyTrees } from "./graph-decoding.ts";
import { groupStrokes, regroup, regroupings, withoutStrays } from "./grouping.ts";
import type { StrokeScores, SymbolScores } from "./networks.ts";
import { type Reading, treeScore } from "./scores.ts";

const TREES_PER_GROUPING = 8;
/** Each other grouping that is tried costs one run of the symbol network. */
const MAX_REGROUPINGS = 4;
const MAX_REGROUPING_COST = 6;
/** A grouping is not tried if even a flawless reading of it would be this far behind the best so far. */
const HOPELESS = 1;
/** The search slows with the cube of the number of symbols, so past this many the first tree has to do. */
const MAX_SEARCHED_SYMBOLS = 70;

/** One grouping of the strokes into symbols, with its readings, best first. */
export interface Segmentation {
  groups: Reading["groups"];
  scores: SymbolScores;
  /** How much less likely than the likeliest grouping the stroke network finds it. */
  cost: number;
  readings: Reading[];
}

/** Groups the strokes, then tries the doubtful joins, cuts and strays the other way. The best segmentation comes first. */
export async function searchGraph(strokes: StrokeScores): Promise<Segmentation[]> {
  async function read(groups: Reading["groups"], cost: number): Promise<Segmentation> {
    const scores = await strokes.symbols(groups);
    const trees = likelyTrees(scores, groups.length > MAX_SEARCHED_SYMBOLS ? 1 : TREES_PER_GROUPING);
    return {
      groups,
      scores,
      cost,
      readings: trees.map(({ tree, score }) => ({ tree, groups, inkScore: score - cost })),
    };
  }

  const { groups: likeliest, doubts } = withoutStrays(groupStrokes(strokes.together), strokes.strays);
  const found = [await read(likeliest, 0)];
  if (likeliest.length > MAX_SEARCHED_SYMBOLS) return found;
  const changes = [...regroupings(likeliest, strokes.together, MAX_REGROUPING_COST), ...doubts]
    .filter(({ cost }) => cost < MAX_REGROUPING_COST)
    .sort((a, b) => a.cost - b.cost);
  for (const change of changes.slice(0, MAX_REGROUPINGS)) {
    if (found[0].cost + change.cost + found[0].readings[0].inkScore > HOPELESS) break;
    const groups = regroup(found[0].groups, change);
    if (groups) found.push(await read(groups, found[0].cost + change.cost));
    found.sort((a, b) => b.readings[0].inkScore - a.readings[0].inkScore);
  }
  return found;
}

/** The likeliest grouping, read with no graph decoding: symbols that the root does not reach are lost. */
export async function readGreedily(strokes: StrokeScores): Promise<Segmentation[]> {
  const { groups } = withoutStrays(groupStrokes(strokes.together), strokes.strays);
  const scores = await strokes.symbols(groups);
  const forest = greedyForest(scores);
  const kept = [...groups.keys()]
    .map((top) => readingOrder(forest, top))
    .reduce((a, b) => (b.length > a.length ? b : a));
  const edges = edgesAmong(forest.edges, kept).filter(([, child]) => child > 0);
  const tree: SymbolTree = { labels: kept.map((symbol) => forest.labels[symbol]), edges };
  const inkScore = treeScore(forest, scores);
  return [{ groups, scores, cost: 0, readings: [{ tree, groups: kept.map((symbol) => groups[symbol]), inkScore }] }];
}

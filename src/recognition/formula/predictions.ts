// What the readers have in common: each predicts symbols at places, so any reading can be put to any of them.
import { sum } from "../../base/stats.ts";
import { type Box, grow, overlapOf } from "../../image/geometry.ts";
import type { Relation, SymbolTree } from "../../latex/tree.ts";
import type { PreparedInk } from "./prepare.ts";
import { logSigmoid } from "./scores.ts";

/** Logarithms of probabilities. A label or an edge never counts as less likely than this: a reader can be surely wrong. */
export const UNLIKELY = -7;
/** Two boxes are of one symbol if this share of their union is in both. */
const SAME_SYMBOL = 0.4;
/** In heights of a digit. Boxes are compared with this margin, so that bars and dots have an area. */
const MARGIN = 0.12;
const SURE_LOGIT = 6;
/** A draft has settled its symbols and edges, so they all count alike. */
const [DRAFTED_LOGIT, UNDRAFTED_EDGE] = [2, -1];

/** Likely labels, with the logarithms of their probabilities. */
export type LabelScores = ReadonlyMap<string, number>;

export interface PlacedTree {
  tree: SymbolTree;
  /** A symbol that a decoder added has none. */
  boxes: (Box | undefined)[];
  /** Each symbol's strokes, if the stroke reader has grouped them. */
  groups?: readonly (readonly number[])[];
}

/** The symbols that one reader predicts. */
export interface Predictions {
  boxes: readonly (Box | undefined)[];
  /** The logit that each is a symbol. */
  objectness: readonly number[];
  labels: readonly LabelScores[];
  /** The logarithm of an edge's probability. */
  edge(parent: number, child: number, relation: Relation): number;
}

/** What the pixel reader's readings are set against: the stroke reader's or, for print on a page, the page network's. */
export interface Draft {
  /** The best first. */
  readings: (PlacedTree & { confidence: number })[];
  predictions: Predictions;
  /** What the groups refer to: the upload's strokes or, for a picture, the traced ones as they were cut. */
  strokes?: PreparedInk["sources"];
}

/** How well a reader bears a reading out. The first three are sums of logarithms of probabilities. */
export interface Support {
  labels: number;
  edges: number;
  /** That the reading's symbols are there, and the reader's others are not. */
  symbols: number;
  /** How many of the reading's symbols the reader has not predicted. */
  unseen: number;
}

export function draftPredictions({ tree, boxes }: PlacedTree, labels: LabelScores[]): Predictions {
  const edges = new Set(tree.edges.map(String));
  return {
    boxes,
    objectness: boxes.map(() => DRAFTED_LOGIT),
    labels,
    edge: (...edge) => (edges.has(String(edge)) ? 0 : UNDRAFTED_EDGE),
  };
}

/** Label 0 is "not a symbol". */
export function likeliestLabels(row: readonly number[], vocabulary: readonly string[]): LabelScores {
  const labels = new Map<string, number>();
  for (let label = 1; label < row.length; label++) if (row[label] > UNLIKELY) labels.set(vocabulary[label], row[label]);
  return labels;
}

/** For each box, the index of the prediction in its place, or -1. No prediction is matched twice. */
export function matchBoxes(
  boxes: PlacedTree["boxes"],
  { boxes: others, objectness }: Predictions,
  digit: number,
): number[] {
  const grown = (some: Predictions["boxes"]) => some.map((box) => box && grow(box, MARGIN * digit));
  const theirs = grown(others);
  const pairs: { own: number; other: number; fit: number }[] = [];
  for (const [own, a] of grown(boxes).entries()) {
    for (const [other, b] of theirs.entries()) {
      const overlap = a && b ? overlapOf(a, b) : 0;
      // Of two finds of one symbol, the reader's own choice comes first, unless the other is the very box.
      if (overlap > SAME_SYMBOL)
        pairs.push({ own, other, fit: overlap + (overlap > 0.999 ? 1 : objectness[other] > 0 ? 0.3 : 0) });
    }
  }
  const matches = boxes.map(() => -1);
  const taken = new Set<number>();
  for (const { own, other } of pairs.sort((a, b) => b.fit - a.fit)) {
    if (matches[own] >= 0 || taken.has(other)) continue;
    matches[own] = other;
    taken.add(other);
  }
  return matches;
}

/** `matches` are those of the tree's symbols among the predictions. */
export function supportOf(tree: SymbolTree, matches: readonly number[], predictions: Predictions): Support {
  const edges = tree.edges
    .filter(([parent, child]) => matches[parent] >= 0 && matches[child] >= 0)
    .map(([parent, child, relation]) =>
      Math.max(UNLIKELY, predictions.edge(matches[parent], matches[child], relation)),
    );
  const taken = new Set(matches);
  const symbols = predictions.objectness.map((logit, at) =>
    Math.max(-SURE_LOGIT, logSigmoid(taken.has(at) ? logit : -logit)),
  );
  return {
    labels: sum(
      matches.map((at, symbol) => (at < 0 ? 0 : (predictions.labels[at].get(tree.labels[symbol]) ?? UNLIKELY))),
    ),
    edges: sum(edges),
    symbols: sum(symbols),
    unseen: matches.filter((at) => at < 0).length,
  };
}

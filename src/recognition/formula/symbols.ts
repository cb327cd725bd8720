import { mean } from "../../base/stats.ts";
import { type Box, unionOf } from "../../image/geometry.ts";
import { childrenOf, type Edge, edgesAmong, rootOf, rowFrom, type SymbolTree } from "../../latex/tree.ts";
import type { Style } from "./pixels/styles.ts";
import type { LabelScores } from "./predictions.ts";

const [MAX_ALTERNATIVES, LEAST_ALTERNATIVE] = [3, 0.01];

export interface ReadSymbol {
  label: string;
  style: Style;
  /** In the upload's coordinates. A symbol that a decoder added has none. */
  box?: Box;
  /** The chance that it is there and has this label. */
  probability: number;
  /** The other likely labels, likeliest first. */
  alternatives: { label: string; probability: number }[];
  strokes: number[];
}

export interface SymbolGraph {
  symbols: ReadSymbol[];
  edges: Edge[];
}

export const treeOf = ({ symbols, edges }: SymbolGraph): SymbolTree => ({
  labels: symbols.map(({ label }) => label),
  edges,
});

export function oddsOf(
  label: string,
  scores: LabelScores,
  objectness = 1,
): Pick<ReadSymbol, "probability" | "alternatives"> {
  const alternatives = [...scores]
    .map(([other, score]) => ({ label: other, probability: objectness * Math.exp(score) }))
    .filter((other) => other.label !== label && other.probability >= LEAST_ALTERNATIVE)
    .sort((a, b) => b.probability - a.probability);
  return {
    probability: objectness * Math.exp(scores.get(label) ?? -Infinity),
    alternatives: alternatives.slice(0, MAX_ALTERNATIVES),
  };
}

/** Every baseline's symbols: those of the main lines, the scripts, the numerators and so on. */
export function rowsIn(graph: SymbolGraph): number[][] {
  const tree = treeOf(graph);
  const children = childrenOf(tree);
  const starts = [
    rootOf(tree),
    ...tree.edges.filter(([, , relation]) => relation !== "right").map(([, child]) => child),
  ];
  return starts.map((start) => rowFrom(children, start));
}

/** Makes each run of neighbours one symbol. Only the last of a run may have scripts. */
export function merged(
  { symbols, edges }: SymbolGraph,
  runs: readonly { run: number[]; label: string }[],
): SymbolGraph {
  const heads = [...symbols.keys()];
  const renamed = [...symbols];
  for (const { run, label } of runs) {
    const members = run.map((symbol) => symbols[symbol]);
    for (const symbol of run) heads[symbol] = run[0];
    renamed[run[0]] = {
      ...members[0],
      label,
      box: unionOf(members.flatMap(({ box }) => (box ? [box] : []))),
      probability: mean(members.map(({ probability }) => probability)),
      alternatives: run.length === 1 ? members[0].alternatives : [],
      strokes: members.flatMap(({ strokes }) => strokes),
    };
  }
  const kept = [...symbols.keys()].filter((symbol) => heads[symbol] === symbol);
  const rehung = edges
    .map(([parent, child, relation]): Edge => [heads[parent], child, relation])
    .filter(([parent, child]) => parent !== heads[child]);
  return { symbols: kept.map((symbol) => renamed[symbol]), edges: edgesAmong(rehung, kept) };
}

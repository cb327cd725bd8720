import type { DocumentGraph } from "../document/graph.ts";
import type { DocumentNode } from "../document/nodes.ts";
import { toMathml } from "../latex/mathml.ts";
import { type Edge, RELATIONS } from "../latex/tree.ts";
import type { MathResult } from "./math-schema.ts";

/** A document's symbols in reading order, each with its strokes, and the edges between them by index. */
export function symbolGraph(document: DocumentGraph) {
  const nodes = document.nodes("symbol");
  const edges = nodes.flatMap((node, parent) =>
    RELATIONS.flatMap((relation) =>
      document.targets(node, relation, "symbol").map((child): Edge => [parent, nodes.indexOf(child), relation]),
    ),
  );
  const symbols = nodes.map((node) => ({ ...node, strokes: document.targets(node, "contains", "stroke") }));
  return { symbols, edges };
}

export function mathResult(document: DocumentGraph): MathResult {
  const formula: DocumentNode<"formula"> | undefined = document.nodes("formula")[0];
  const { symbols, edges } = symbolGraph(document);
  const traced =
    formula?.traced && document.nodes("stroke").map(({ points }) => points.map(([x, y]): [number, number] => [x, y]));
  return {
    version: 1,
    latex: formula?.latex ?? "",
    mathml: formula ? toMathml(formula.latex, { displayMode: true }) : "",
    confidence: rounded(formula?.confidence ?? 0),
    alternatives: (formula?.alternatives ?? []).map(({ latex, confidence }) => ({
      latex,
      confidence: rounded(confidence),
    })),
    warnings: [...document.warnings],
    symbols: symbols.map(({ label, box, strokes, confidence, alternatives = [] }) => ({
      label,
      box,
      strokes: strokes.map(({ index }) => index),
      probability: rounded(confidence),
      alternatives: alternatives.map((other) => ({ ...other, probability: rounded(other.probability) })),
    })),
    edges,
    ...(traced && { traced }),
    ...(formula?.isPrinted && { printed: true }),
  };
}

const rounded = (confidence: number) => Math.round(1e4 * confidence) / 1e4;

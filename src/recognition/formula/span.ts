import type { Source, Span } from "../../document/spans.ts";
import type { Point } from "../../image/geometry.ts";
import { shiftBox } from "../../image/geometry.ts";
import type { Edge } from "../../latex/tree.ts";
import { edgesAmong, readingOrder } from "../../latex/tree.ts";
import type { ReadSymbol } from "./symbols.ts";

interface Reading {
  latex: string;
  symbols: Pick<ReadSymbol, "label" | "box" | "probability" | "alternatives">[];
  edges: Edge[];
}

/** A formula as a part of a page's text. It was read from a crop whose corner is at `origin` on the sheet. */
export function spanOf({ latex, symbols, edges }: Reading, origin: Point, source: Source = "formula"): Span {
  const order = readingOrder({ labels: symbols.map(({ label }) => label), edges });
  const placed = order.map((at) => {
    const { label, box, probability, alternatives } = symbols[at];
    return {
      text: label,
      probability,
      alternatives: alternatives.map((other) => ({ text: other.label, probability: other.probability })),
      source,
      inSheet: box && shiftBox(box, ...origin),
    };
  });
  return { kind: "formula", latex, symbols: placed, edges: edgesAmong(edges, order) };
}

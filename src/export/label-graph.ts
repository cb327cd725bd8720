import type { DocumentGraph } from "../document/graph.ts";
import type { Edge, Relation } from "../latex/tree.ts";
import { symbolGraph } from "./math-result.ts";

const RELATION_NAMES: Record<Relation, string> = {
  right: "Right",
  sup: "Sup",
  sub: "Sub",
  over: "Above",
  under: "Below",
  inside: "Inside",
  line_start: "LineStart",
};
const LABEL_NAMES: Record<string, string> = { ",": "COMMA", "<": "\\lt", ">": "\\gt" };

export function labelGraph(document: DocumentGraph): string {
  const { symbols, edges } = symbolGraph(document);
  return formatLabelGraph(symbols, edges);
}

/** A symbol graph as a CROHME label graph (`.lg`), in its object and relation form. */
export function formatLabelGraph(symbols: { label: string; strokes: { name: string }[] }[], edges: Edge[]): string {
  const objects = symbols.map(({ label, strokes }, index) =>
    // The format has no quoting, so a stroke's name must not hold what parts fields or lines.
    [
      "O",
      `s${index}`,
      LABEL_NAMES[label] ?? label,
      "1.0",
      ...strokes.map(({ name }) => name.replace(/[\s,]/g, "_")),
    ].join(", "),
  );
  const relations = edges.map(
    ([parent, child, relation]) => `R, s${parent}, s${child}, ${RELATION_NAMES[relation]}, 1.0`,
  );
  return [`# Objects (${objects.length})`, ...objects, "", `# Relations (${relations.length})`, ...relations, ""].join(
    "\n",
  );
}

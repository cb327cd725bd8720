// The edits that the learned verifier asks for: a symbol gives way to its alternative, or goes.
import { groupBy } from "../../base/lists.ts";
import type { Span, TextSymbol } from "../../document/spans.ts";
import { isValidTree } from "../../latex/tree.ts";
import { writeLatex } from "../../latex/write.ts";
import type { Edit } from "./patches.ts";
import type { Judged } from "./risk.ts";

/** An outcome is acted on if it is likelier than the symbol as it stands, and has at least this probability. */
const LIKELY = 0.25;

const isLikely = ({ symbol, outcomes }: Judged, outcome: "alternative" | "spurious"): boolean =>
  outcomes[outcome] > Math.max(LIKELY, outcomes.right) && !["layer", "layout", "vision"].includes(symbol.source);

export function repairsOf(symbols: Judged[]): Edit[] {
  return [...groupBy(symbols, ({ atom }) => atom)].flatMap(([atom, own]): Edit | [] => {
    if (atom.kind !== "text" && atom.kind !== "formula") return [];
    if (own.every((one) => isLikely(one, "spurious"))) return { before: [atom], after: [] };
    const changed = own.map((one) => (isLikely(one, "alternative") ? asAlternative(one.symbol) : one.symbol));
    if (changed.every((symbol, at) => symbol === own[at].symbol)) return [];
    const after = atom.kind === "text" ? { ...atom, symbols: changed } : rewritten(atom, changed);
    return after ? { before: [atom], after: [after] } : [];
  });
}

function asAlternative(symbol: TextSymbol): TextSymbol {
  const { id: _, text, probability, alternatives, ...rest } = symbol;
  const [first, ...others] = alternatives;
  return first ? { ...rest, ...first, alternatives: [{ text, probability }, ...others], isDisputed: true } : symbol;
}

function rewritten(formula: Span & { kind: "formula" }, symbols: TextSymbol[]): Span | undefined {
  const tree = { labels: symbols.map(({ text }) => text), edges: formula.edges };
  const boxes = symbols.map(({ inSheet }) => inSheet);
  return isValidTree(tree) ? { ...formula, symbols, latex: writeLatex(tree, boxes) } : undefined;
}

import { sum } from "../../base/stats.ts";
import { childrenOf, FRACTION_BAR, ROOT_SIGN, rootOf, rowFrom, type SymbolTree } from "../../latex/tree.ts";

/** Mild costs: they settle close calls, and leave clear writing as it is however odd. */
const [INCOMPLETE, UNPAIRED_BRACKET, LOOSE_END] = [-4, -2, -2];

const OPENING = new Set(["(", "[", "\\{"]);
const CLOSING = new Set([")", "]", "\\}"]);
const BETWEEN = new Set(", . / = < > \\leq \\geq \\neq \\times \\div \\in \\rightarrow".split(" "));
const SIGNS = new Set(["+", "-", "\\pm"]);
const OPERATOR = /^(?:[-+=]|\\times|\\div|\\cdot)$/;

/** How unusual a tree is as a whole, which its edges, scored one by one, cannot show. 0 if it is well formed. */
export function formScore(tree: SymbolTree): number {
  const { labels, edges } = tree;
  const children = childrenOf(tree);
  const incomplete = children.filter(({ over, under, inside }, symbol) => {
    if (labels[symbol] === ROOT_SIGN) return inside === undefined;
    return labels[symbol] === FRACTION_BAR && (over === undefined) !== (under === undefined);
  });
  const starts = [rootOf(tree), ...edges.filter(([, , relation]) => relation !== "right").map(([, child]) => child)];
  const rows = starts
    .filter((start) => start >= 0)
    .map((start) =>
      rowFrom(children, start).map((symbol) => (children[symbol].under === undefined ? labels[symbol] : "")),
    );
  return (
    INCOMPLETE * incomplete.length +
    sum(rows.map((row) => UNPAIRED_BRACKET * unpaired(row) + LOOSE_END * looseEnds(row)))
  );
}

/** Any closing bracket pairs with any opening one, as in `[0, 1)`. */
function unpaired(row: string[]): number {
  const count = (test: (label: string) => boolean) => row.filter(test).length;
  const bars = row.some((label) => label === "\\{") ? 0 : count((label) => label === "|") % 2;
  return Math.abs(count((label) => OPENING.has(label)) - count((label) => CLOSING.has(label))) + bars;
}

/** Operators with nothing, or another, on one side. A sign may stand first, or alone as in `0^{+}`. */
function looseEnds(row: string[]): number {
  const last = row[row.length - 1];
  const doubled = row.filter(
    (label, at) => at > 0 && OPERATOR.test(row[at - 1]) && OPERATOR.test(label) && label !== "-",
  );
  return (
    Number(BETWEEN.has(row[0])) + Number(row.length > 1 && (BETWEEN.has(last) || SIGNS.has(last))) + doubled.length
  );
}

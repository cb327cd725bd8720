import { type Edge, RELATIONS, type Relation, readingOrder, type SymbolTree } from "./tree.ts";

/**
 * A symbol-aware token: one visible symbol and the invisible structure just before it.
 * In `x^{2}+1`, the `2` opens a `sup`, and the `+` closes one group and goes on to the `right`.
 */
export interface Token {
  label: string;
  /** How many groups end before this symbol. */
  closes: number;
  /** How it stands to the last symbol of the group that is then open. */
  relation: Relation;
}

const MAX_CLOSES = 7;
export const MODIFIER_COUNT = (MAX_CLOSES + 1) * RELATIONS.length;

/** A token's structure as one number below `MODIFIER_COUNT`. */
export function modifierOf({ closes, relation }: Token): number {
  return Math.min(closes, MAX_CLOSES) * RELATIONS.length + RELATIONS.indexOf(relation);
}

export function tokenOf(label: string, modifier: number): Token {
  return { label, closes: Math.floor(modifier / RELATIONS.length), relation: RELATIONS[modifier % RELATIONS.length] };
}

/** One token a symbol, in reading order. */
export function toTokens(tree: SymbolTree): Token[] {
  const edgeTo = new Map(tree.edges.map((edge) => [edge[1], edge]));
  const depths = new Map<number, number>();
  let depth = 0;
  return readingOrder(tree).map((symbol) => {
    const [parent, , relation] = edgeTo.get(symbol) ?? [-1, symbol, "right"];
    const parentDepth = depths.get(parent) ?? 0;
    const closes = depth - parentDepth;
    depth = relation === "right" || relation === "line_start" ? parentDepth : parentDepth + 1;
    depths.set(symbol, depth);
    return { label: tree.labels[symbol], closes, relation };
  });
}

/** The tree that tokens spell. Tokens from a decoder may spell an invalid one: see `isValidTree`. */
export function fromTokens(tokens: readonly Token[]): SymbolTree {
  const edges: Edge[] = [];
  const openRows = [{ first: 0, last: 0 }];
  tokens.forEach(({ closes, relation }, symbol) => {
    if (symbol === 0) return;
    openRows.length = Math.max(1, openRows.length - closes);
    const row = openRows[openRows.length - 1];
    edges.push([relation === "line_start" ? row.first : row.last, symbol, relation]);
    if (relation === "right") row.last = symbol;
    else if (relation === "line_start") Object.assign(row, { first: symbol, last: symbol });
    else openRows.push({ first: symbol, last: symbol });
  });
  return { labels: tokens.map(({ label }) => label), edges };
}

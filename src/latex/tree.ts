/** How a symbol stands to its parent, in the order in which children are read. */
export const RELATIONS = ["over", "under", "inside", "sub", "sup", "right", "line_start"] as const;
export type Relation = (typeof RELATIONS)[number];

export type Edge = [parent: number, child: number, relation: Relation];

/** A formula as its visible symbols, each a LaTeX token, and how they stand to one another. */
export interface SymbolTree {
  labels: string[];
  edges: Edge[];
}

export type Children = Partial<Record<Relation, number>>;

export const FRACTION_BAR = "-";
export const ROOT_SIGN = "\\sqrt";
const TAKES_LIMITS = new Set([FRACTION_BAR, "\\sum", "\\prod", "\\int", "\\lim", "\\bigcup", "\\bigcap"]);

/** An accent is a symbol with what it covers `under` it, as a fraction's bar is. These are their labels. */
export const ACCENTS = new Set(
  String.raw`\hat \tilde \dot \ddot \check \breve \acute \grave \frown \overbrace \rightarrow \leftarrow \leftrightarrow`.split(
    " ",
  ),
);
/** Signs that a reaction's condition, or a brace's content, stands `over`. */
const TAKES_A_NOTE = new Set(["=", "\\rightarrow", "\\underbrace"]);
export const FRAME = "\\square";
/** The rule of a column sum, which is a row by itself. */
export const COLUMN_RULE = "\\hline";

/** The opening brackets that can have the rows of a matrix or of cases `inside` them. */
export const GRIDS: Record<string, { environment: string; close?: string }> = {
  "(": { environment: "pmatrix", close: ")" },
  "[": { environment: "bmatrix", close: "]" },
  "|": { environment: "vmatrix", close: "|" },
  "\\{": { environment: "cases" },
};

/** May a symbol with this label have a child in this relation? A root's index is `over` it. */
export function allows(label: string, relation: Relation): boolean {
  if (relation === "inside") return label === ROOT_SIGN || label === FRAME || Object.hasOwn(GRIDS, label);
  if (relation === "over") return label === ROOT_SIGN || TAKES_LIMITS.has(label) || TAKES_A_NOTE.has(label);
  return relation !== "under" || TAKES_LIMITS.has(label) || ACCENTS.has(label);
}

export function childrenOf({ labels, edges }: SymbolTree): Children[] {
  const children = labels.map((): Children => ({}));
  for (const [parent, child, relation] of edges) children[parent][relation] = child;
  return children;
}

/** The first symbol with no parent, or -1. */
export function rootOf({ labels, edges }: SymbolTree): number {
  const hasParent = new Set(edges.map(([, child]) => child));
  return labels.findIndex((_, symbol) => !hasParent.has(symbol));
}

/** `first` and the symbols to its right, on one baseline. */
export function rowFrom(children: Children[], first: number | undefined): number[] {
  const row: number[] = [];
  for (let symbol = first; symbol !== undefined; symbol = children[symbol].right) row.push(symbol);
  return row;
}

/** The symbols that can be reached from `top`, each before its children. */
export function readingOrder(tree: SymbolTree, top = rootOf(tree)): number[] {
  const children = childrenOf(tree);
  const order = new Set<number>();
  const pending = [top];
  for (let symbol = pending.pop() ?? -1; symbol >= 0 && !order.has(symbol); symbol = pending.pop() ?? -1) {
    order.add(symbol);
    for (const relation of RELATIONS.toReversed()) {
      const child = children[symbol][relation];
      if (child !== undefined) pending.push(child);
    }
  }
  return [...order];
}

/** The edges between the `kept` symbols, which are numbered anew in the order given. */
export function edgesAmong(edges: readonly Edge[], kept: readonly number[]): Edge[] {
  return edges
    .map(([parent, child, relation]): Edge => [kept.indexOf(parent), kept.indexOf(child), relation])
    .filter(([parent, child]) => parent >= 0 && child >= 0);
}

/** One root, one parent for every other symbol, at most one child a relation, and only relations that are allowed. */
export function isValidTree(tree: SymbolTree): boolean {
  const { labels, edges } = tree;
  return (
    edges.length === Math.max(labels.length - 1, 0) &&
    edges.every(([parent, , relation]) => allows(labels[parent], relation)) &&
    readingOrder(tree).length === labels.length
  );
}

/** `host` with `part` hung from one of its symbols. The part's symbols are numbered after the host's. */
export function attach(host: SymbolTree, parent: number, relation: Relation, part: SymbolTree): SymbolTree {
  const offset = host.labels.length;
  const shifted = part.edges.map(([from, to, kind]): Edge => [from + offset, to + offset, kind]);
  return {
    labels: [...host.labels, ...part.labels],
    edges: [...host.edges, [parent, rootOf(part) + offset, relation], ...shifted],
  };
}

/** `second` written after `first`: at the end of its last line, or on a new line. */
export function joinTrees(first: SymbolTree, second: SymbolTree, relation: "right" | "line_start"): SymbolTree {
  const children = childrenOf(first);
  const last = (symbol: number, along: Relation): number => {
    const next = children[symbol][along];
    return next === undefined ? symbol : last(next, along);
  };
  return attach(first, last(last(rootOf(first), "line_start"), relation), relation, second);
}

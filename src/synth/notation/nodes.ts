/** One visible symbol. */
export interface Sym {
  kind: "symbol";
  /** Its LaTeX token, such as `x`, `\alpha` or `\sin`. */
  label: string;
  /** The characters that print it. */
  text: string;
  font: "italic" | "upright" | "bold" | "double-struck" | "script";
  /** Part of a word, and spaced as such. */
  prose?: boolean;
  /** A small Latin letter right after another, which a hand may join to it. */
  isInWord?: boolean;
}

/** What there is to write or print, as a tree. Widths are in heights of a digit. */
export type Node =
  | Sym
  | { kind: "space"; width: number }
  | { kind: "row"; items: Node[] }
  | { kind: "scripts"; base: Node; sub?: Node; sup?: Node }
  | { kind: "limits"; base: Node; under?: Node; over?: Node }
  | { kind: "accent"; mark: Sym; body: Node; below: boolean; wide: boolean }
  | { kind: "fraction"; bar: Sym; over: Node; under: Node }
  | { kind: "root"; sign: Sym; body: Node; index?: Node }
  | { kind: "frame"; border: Sym; body: Node }
  | { kind: "fenced"; open?: Sym; body: Node; close?: Sym }
  | { kind: "table"; rows: Node[][]; align: string[]; tight: boolean }
  | { kind: "sum"; rows: Sym[][] };

export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;

export const row = (items: Node[]): Node => (items.length === 1 ? items[0] : { kind: "row", items });

export const symbol = (label: string, text = label): Sym => ({ kind: "symbol", label, text, font: "upright" });

export function symbolsOf(node: Node): Sym[] {
  return node.kind === "symbol" ? [node] : partsOf(node).flatMap((part) => (part ? symbolsOf(part) : []));
}

function partsOf(node: Exclude<Node, Sym>): (Node | undefined)[] {
  switch (node.kind) {
    case "space":
      return [];
    case "row":
      return node.items;
    case "scripts":
      return [node.base, node.sub, node.sup];
    case "limits":
      return [node.base, node.under, node.over];
    case "accent":
      return [node.body, node.mark];
    case "fraction":
      return [node.over, node.bar, node.under];
    case "root":
      return [node.sign, node.index, node.body];
    case "frame":
      return [node.body, node.border];
    case "fenced":
      return [node.open, node.body, node.close];
    case "table":
    case "sum":
      return node.rows.flat();
  }
}

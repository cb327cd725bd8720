import { centreOf } from "../../../src/image/geometry.ts";
import { boundsOf, type Stroke } from "../../../src/ink/strokes.ts";
import {
  ACCENTS,
  allows,
  COLUMN_RULE,
  type Edge,
  FRACTION_BAR,
  FRAME,
  GRIDS,
  isValidTree,
  type Relation,
  ROOT_SIGN,
} from "../../../src/latex/tree.ts";
import type { Style } from "../../../src/recognition/formula/pixels/styles.ts";
import { UnsupportedError } from "./mathjax.ts";
import { type Drawing, outlinesIn } from "./svg-outlines.ts";

export interface PrintedSymbol {
  label: string;
  style: Style;
  /** Empty for a rule, a frame or a sign that was stretched. */
  character: string;
  outlines: Stroke[];
}

export interface PrintedTree {
  symbols: PrintedSymbol[];
  edges: Edge[];
}

/** The symbols on one baseline, by their numbers. */
type Row = number[];

const PRIME = "\\prime";
const PRIMES = /^[′″‴]+$/;
const VARIANTS: [RegExp, Style][] = [
  [/double-struck/, "blackboard"],
  [/script|calligraphic/, "script"],
  [/fraktur/, "fraktur"],
  [/bold/, "bold"],
  [/italic|mathit/, "italic"],
];

/** The symbol tree of a typeset formula. `wholeNames` are the functions that count as one symbol, and not as letters. */
export function printedTree(
  drawing: Drawing,
  labelOf: (character: string) => string,
  wholeNames: readonly string[] = [],
): PrintedTree {
  const symbols: PrintedSymbol[] = [];
  const edges: Edge[] = [];
  const add = (label: string, outlines: Stroke[], character = "", style: Style = "upright") =>
    symbols.push({ label, style, character, outlines }) - 1;

  function chain(row: Row): Row {
    for (let at = 1; at < row.length; at++) edges.push([row[at - 1], row[at], "right"]);
    return row;
  }

  function hang(parent: number | undefined, relation: Relation, content: Drawing[]): void {
    const [first] = chain(rowOf(content));
    if (first === undefined) return;
    if (parent === undefined) throw new UnsupportedError("a script has no base");
    edges.push([parent, first, relation]);
  }

  function rowOf(nodes: Drawing[]): Row {
    const row: Row = [];
    for (const node of nodes) append(node, row);
    return row;
  }

  function append(node: Drawing, row: Row): void {
    const { kind, children } = node;
    const [first, second, third] = children;
    const held = heldBy(node);
    if (held) {
      const symbol = add(held.label, held.outlines);
      for (const [relation, part] of Object.entries(held.parts)) hang(symbol, relation as Relation, [part]);
      row.push(symbol);
    } else if (/^m(?:i|n|o|text)$/.test(kind)) row.push(...token(node));
    // A fraction without a bar is a binomial coefficient.
    else if (kind === "mtable" || kind === "mfrac") grid(children, row);
    else if (kind === "msub" || kind === "msubsup") scripts(first, third ?? second, third && second, row);
    else if (kind === "msup") scripts(first, undefined, second, row);
    else if (/^m(?:under|over)/.test(kind)) stacked(node, row);
    else if (kind !== "mphantom") for (const child of children) append(child, row);
  }

  function token(node: Drawing): Row {
    const { text, variant } = node;
    const outlines = outlinesIn(node);
    if (outlines.length === 0) return [];
    if (PRIMES.test(text)) return outlines.map((outline) => add(PRIME, [outline]));
    if (wholeNames.includes(text)) return [add(`\\${text}`, outlines)];
    const isLetter = /^\p{L}/u.test(text);
    const style = (isLetter && VARIANTS.find(([pattern]) => pattern.test(variant))?.[1]) || "upright";
    const characters = [...text.replace(/\s/g, "")];
    if (characters.length === 1) return [add(labelOf(characters[0]), outlines, characters[0], style)];
    const glyphs = node.children
      .flatMap((child) => (child.kind === "text" ? child.outlines.map((square) => [square]) : [child.outlines]))
      .filter((glyph) => glyph.length > 0);
    if (glyphs.length !== characters.length) throw new UnsupportedError(`the glyphs of ${text} cannot be told apart`);
    return characters.map((character, at) => add(labelOf(character), glyphs[at], character, style));
  }

  function scripts(base: Drawing, sub: Drawing | undefined, sup: Drawing | undefined, row: Row): void {
    append(base, row);
    if (sub) hang(row.at(-1), "sub", [sub]);
    if (sup && !sub && PRIMES.test(soleToken(sup)?.text ?? "")) append(sup, row);
    else if (sup) hang(row.at(-1), "sup", [sup]);
  }

  /** An accent, or limits. Those of a symbol that takes none are its scripts. */
  function stacked({ kind, children: [base, ...limits] }: Drawing, row: Row): void {
    const mark = kind !== "munderover" && limits[0].kind === "mo" ? labelOf(limits[0].text) : "";
    if (mark === FRACTION_BAR || mark === "\\underbrace" || ACCENTS.has(mark)) {
      row.push(add(mark, outlinesIn(limits[0])));
      hang(row.at(-1), kind === "mover" ? "under" : "over", [base]);
      return;
    }
    append(base, row);
    const label = symbols[row.at(-1) ?? -1]?.label ?? "";
    const takes = (relation: Relation) => allows(label, relation) && !label.endsWith("brace");
    if (kind !== "mover") hang(row.at(-1), takes("under") ? "under" : "sub", limits.slice(0, 1));
    if (kind !== "munder") hang(row.at(-1), takes("over") ? "over" : "sup", limits.slice(-1));
  }

  /** Its rows go inside the bracket before them. Without one, they must be all there is. */
  function grid(parts: Drawing[], row: Row): void {
    const middle = (part: Drawing) => centreOf(boundsOf(outlinesIn(part)))[1];
    const lines = parts
      .filter((part) => outlinesIn(part).length > 0)
      .sort((a, b) => middle(a) - middle(b))
      .map((part) => (part.kind === "line" ? [add(COLUMN_RULE, part.outlines)] : rowOf([part])));
    const open = row.at(-1);
    for (let at = 1; at < lines.length; at++) edges.push([lines[at - 1][0], chain(lines[at])[0], "line_start"]);
    if (open === undefined || lines.length <= 1) row.push(...(lines[0] ?? []));
    else if (symbols[open].label in GRIDS) edges.push([open, chain(lines[0])[0], "inside"]);
    else throw new UnsupportedError("a table stands in a row without a bracket");
  }

  chain(rowOf([drawing]));
  if (symbols.length === 0 || !isValidTree({ labels: symbols.map(({ label }) => label), edges }))
    throw new UnsupportedError("its symbols form no tree");
  return { symbols, edges };
}

/** A bar, a root sign or a frame, with the parts that it holds. */
function heldBy({ kind, children }: Drawing) {
  const [first, second, third] = children;
  const outlines = children.filter((child) => child.kind === "rect").flatMap(outlinesIn);
  if (kind === "mfrac" && third) return { label: FRACTION_BAR, outlines, parts: { over: first, under: second } };
  if (kind === "msqrt" || kind === "mroot") {
    const parts = kind === "mroot" ? { over: second, inside: third } : { inside: second };
    return { label: ROOT_SIGN, outlines: [...outlinesIn(first), ...outlines], parts };
  }
  if (kind !== "menclose") return undefined;
  if (second?.kind !== "rect") throw new UnsupportedError("its frame is not a box");
  return { label: FRAME, outlines, parts: { inside: first } };
}

function soleToken(node: Drawing): Drawing | undefined {
  if (node.text) return node;
  return node.children.length === 1 ? soleToken(node.children[0]) : undefined;
}

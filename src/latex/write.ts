import { type Box, unionOf } from "../image/geometry.ts";
import { alignedRelations, cellsOf } from "./columns.ts";
import {
  ACCENTS,
  type Children,
  COLUMN_RULE,
  childrenOf,
  FRACTION_BAR,
  FRAME,
  GRIDS,
  ROOT_SIGN,
  readingOrder,
  rootOf,
  rowFrom,
  type SymbolTree,
} from "./tree.ts";

const PRIME = "\\prime";
/** The least gap, in heights of a digit, that each stands for. */
const SPACES: [number, string][] = [
  [2.6, "\\qquad"],
  [1.35, "\\quad"],
];

/** The labels of the commonest accents. */
export const ACCENT_MARKS = {
  vec: "\\rightarrow",
  bar: FRACTION_BAR,
  hat: "\\hat",
  dot: "\\dot",
  tilde: "\\tilde",
  arc: "\\frown",
};

/**
 * Tidy LaTeX for a valid tree: every argument braced, subscript first, and a space only where one is needed.
 * A tree does not part a matrix's columns. The symbols' `boxes` do, if they are given. With the height of a printed
 * `digit` as well, wide gaps are kept, which sets an equation's number apart, and lines are aligned as they stand.
 */
export function writeLatex(tree: SymbolTree, boxes: readonly (Box | undefined)[] = [], digit?: number): string {
  const { labels } = tree;
  const children = childrenOf(tree);
  const root = rootOf(tree);

  function rowsFrom(first: number | undefined): number[][] {
    const starts = first === undefined ? [] : [first];
    const rows: number[][] = [];
    for (const start of starts) {
      rows.push(rowFrom(children, start));
      starts.push(...rows[rows.length - 1].flatMap((symbol) => children[symbol].line_start ?? []));
    }
    return rows;
  }

  function lines(first: number | undefined): string {
    const rows = rowsFrom(first);
    const spaced = (symbols: number[]) => row(symbols, first === root);
    if (rows.length <= 1) return spaced(rows[0] ?? []);
    if (rows.some(isRule)) return columnSum(rows.map((one) => (isRule(one) ? COLUMN_RULE : row(one))));
    const cuts = digit ? alignedRelations(rows, labels, boxes, digit) : undefined;
    if (!cuts) return environment("gathered", rows.map(spaced));
    return environment(
      "aligned",
      rows.map((one, at) => `${spaced(one.slice(0, cuts[at]))}&${spaced(one.slice(cuts[at]))}`),
    );
  }

  function isRule(symbols: number[]): boolean {
    return symbols.length === 1 && labels[symbols[0]] === COLUMN_RULE && members(symbols[0]).length === 1;
  }

  /** A symbol with all that hangs from it, but for what comes after it. */
  function members(symbol: number): number[] {
    const { right: _, line_start: __, ...own } = children[symbol];
    return [symbol, ...Object.values(own).flatMap((child) => readingOrder(tree, child))];
  }

  function boxOf(symbol: number): Box {
    return unionOf(members(symbol).flatMap((member) => (boxes[member] ? [boxes[member]] : [])));
  }

  function spaceBetween(before: number | undefined, after: number): string {
    if (!digit || before === undefined || !boxes[before] || !boxes[after]) return "";
    const gap = (boxOf(after)[0] - boxOf(before)[2]) / digit;
    return SPACES.find(([least]) => gap > least)?.[1] ?? "";
  }

  function row(symbols: number[], keepsGaps = false): string {
    let latex = "";
    symbols.forEach((symbol, i) => {
      if (keepsGaps && !closes(symbols[i - 1], symbol)) latex += spaceBetween(symbols[i - 1], symbol);
      const piece = labels[symbol] === PRIME ? prime(symbol, symbols[i - 1]) : scripted(symbol);
      // An environment draws its own closing bracket.
      const own = closes(symbols[i - 1], symbol) ? piece.slice(labels[symbol].length) : piece;
      latex += /^[a-zA-Z\d]/.test(own) && /\\[a-zA-Z]+$/.test(latex.slice(-20)) ? ` ${own}` : own;
    });
    return latex.replace(/\.{3}(?=[a-zA-Z\d])/g, "\\ldots ").replaceAll("...", "\\ldots");
  }

  /** Whether `symbol` is the plain closing bracket of a grid that `open` holds. */
  function closes(open: number | undefined, symbol: number | undefined): boolean {
    if (open === undefined || symbol === undefined || children[open].inside === undefined) return false;
    const isBare = (children[open].sub ?? children[open].sup ?? children[symbol].inside) === undefined;
    return isBare && labels[symbol] === GRIDS[labels[open]]?.close;
  }

  function grid(open: number): string {
    const rows = rowsFrom(children[open].inside);
    const cells = rows.flat().every((symbol) => boxes[symbol]) ? cellsOf(rows, boxOf) : rows.map((one) => [one]);
    const written = cells.map((line) => line.map((cell) => row(cell)).join(" & "));
    const { environment: name, close } = GRIDS[labels[open]];
    const isWhole = close === undefined || closes(open, children[open].right);
    return isWhole ? environment(name, written) : labels[open] + environment("matrix", written);
  }

  /** TeX takes an apostrophe for a superscript, so it can follow only a symbol that has none. */
  function prime(symbol: number, previous: number | undefined): string {
    const isBare = (index: number) => Object.keys(children[index]).every((relation) => relation === "right");
    return previous !== undefined && isBare(previous) && isBare(symbol) ? "'" : scripted(symbol);
  }

  function scripted(symbol: number): string {
    const own = children[symbol];
    const label = labels[symbol];
    if (label === FRACTION_BAR || label === COLUMN_RULE) return withScripts(bar(own), own.sub, own.sup);
    if (label === ROOT_SIGN) return withScripts(`${ROOT_SIGN}${index(own)}{${lines(own.inside)}}`, own.sub, own.sup);
    if (own.inside !== undefined)
      return withScripts(label === FRAME ? `\\boxed{${lines(own.inside)}}` : grid(symbol), own.sub, own.sup);
    if (ACCENTS.has(label) && own.over === undefined)
      return withScripts(accented(label, lines(own.under)), own.sub, own.sup);
    if (label === "\\underbrace") return withScripts(`${label}{${lines(own.over)}}`, own.sub, own.sup);
    if (own.over !== undefined && (label === "=" || label === ACCENT_MARKS.vec))
      return withScripts(noted(label, lines(own.over), lines(own.under)), own.sub, own.sup);
    // Limits are spelt as scripts. A symbol with both needs a group between them.
    if ((own.under ?? own.over) === undefined) return withScripts(label, own.sub, own.sup);
    const clash =
      (own.under !== undefined && own.sub !== undefined) || (own.over !== undefined && own.sup !== undefined);
    if (clash) return withScripts(`{${withScripts(label, own.under, own.over)}}`, own.sub, own.sup);
    return withScripts(label, own.under ?? own.sub, own.over ?? own.sup);
  }

  function bar({ over, under }: Children): string {
    if (over === undefined) return under === undefined ? "-" : `\\overline{${lines(under)}}`;
    return under === undefined ? `\\underline{${lines(over)}}` : `\\frac{${lines(over)}}{${lines(under)}}`;
  }

  function index({ over }: Children): string {
    const latex = lines(over);
    return latex && (latex.includes("]") ? `[{${latex}}]` : `[${latex}]`);
  }

  function withScripts(base: string, sub: number | undefined, sup: number | undefined): string {
    const [below, above] = [lines(sub), lines(sup)];
    const subscript = below && `_{${below}}`;
    if (/^\\prime'*$/.test(above)) return base + above.replace(PRIME, "'") + subscript;
    return base + subscript + (above && `^{${above}}`);
  }

  return labels.length > 0 ? lines(root) : "";
}

/** A row that starts with a bracket would be read as the line break's argument. */
function environment(name: string, rows: string[]): string {
  return `\\begin{${name}}${rows.map((row, at) => (at > 0 ? row.replace(/^\[/, "{}[") : row)).join(" \\\\ ")}\\end{${name}}`;
}

function columnSum(rows: string[]): string {
  const lines = rows.map((row, at) => (row === COLUMN_RULE || at === rows.length - 1 ? row : `${row} \\\\`));
  return `\\begin{array}{r}${lines.map((line) => line.replace(/^\[/, "{}[")).join(" ")}\\end{array}`;
}

function accented(mark: string, body: string): string {
  const isArrow = mark.endsWith("arrow");
  if (body === "" && (isArrow || mark === ACCENT_MARKS.arc)) return mark;
  if (mark === ACCENT_MARKS.arc) return `\\overset{${mark}}{${body}}`;
  if (!isArrow) return `${mark}{${body}}`;
  const isOneSymbol = /^(?:.|\\[a-zA-Z]+)$/.test(body);
  return `${mark === ACCENT_MARKS.vec && isOneSymbol ? "\\vec" : `\\over${mark.slice(1)}`}{${body}}`;
}

/** The sign of a reaction, with its conditions. */
function noted(sign: string, above: string, below: string): string {
  return sign === "=" ? `\\overset{${above}}{=}` : `\\xrightarrow${below && `[{${below}}]`}{${above}}`;
}

import { type Children, childrenOf, FRACTION_BAR, ROOT_SIGN, rootOf, rowFrom, type SymbolTree } from "./tree.ts";

const PRIME = "\\prime";

/** An accent is a symbol with what it covers `under` it. These are its labels. */
export const ACCENT_MARKS = {
  vec: "\\rightarrow",
  bar: FRACTION_BAR,
  hat: "\\hat",
  dot: "\\dot",
  tilde: "\\tilde",
  arc: "\\frown",
};

/** Tidy LaTeX for a valid tree: every argument braced, subscript first, and a space only where one is needed. */
export function writeLatex(tree: SymbolTree): string {
  const { labels } = tree;
  const children = childrenOf(tree);

  function lines(first: number | undefined): string {
    const starts = first === undefined ? [] : [first];
    const rows: string[] = [];
    for (const start of starts) {
      const symbols = rowFrom(children, start);
      rows.push(row(symbols));
      starts.push(...symbols.flatMap((symbol) => children[symbol].line_start ?? []));
    }
    return rows.length > 1 ? `\\begin{gathered}${rows.join(" \\\\ ")}\\end{gathered}` : (rows[0] ?? "");
  }

  function row(symbols: number[]): string {
    let latex = "";
    symbols.forEach((symbol, i) => {
      const piece = labels[symbol] === PRIME ? prime(symbol, symbols[i - 1]) : scripted(symbol);
      latex += /^[a-zA-Z\d]/.test(piece) && /\\[a-zA-Z]+$/.test(latex.slice(-20)) ? ` ${piece}` : piece;
    });
    return latex.replace(/\.{3}(?=[a-zA-Z\d])/g, "\\ldots ").replaceAll("...", "\\ldots");
  }

  /** TeX takes an apostrophe for a superscript, so it can follow only a symbol that has none. */
  function prime(symbol: number, previous: number | undefined): string {
    const isBare = (index: number) => Object.keys(children[index]).every((relation) => relation === "right");
    return previous !== undefined && isBare(previous) && isBare(symbol) ? "'" : scripted(symbol);
  }

  function scripted(symbol: number): string {
    const own = children[symbol];
    const label = labels[symbol];
    if (label === FRACTION_BAR) return withScripts(bar(own), own.sub, own.sup);
    if (label === ROOT_SIGN) return withScripts(`${ROOT_SIGN}${index(own)}{${lines(own.inside)}}`, own.sub, own.sup);
    if (own.under !== undefined && Object.values(ACCENT_MARKS).includes(label))
      return withScripts(accented(label, lines(own.under)), own.sub, own.sup);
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

  return labels.length > 0 ? lines(rootOf(tree)) : "";
}

function accented(mark: string, body: string): string {
  if (mark === ACCENT_MARKS.arc) return `\\overset{${mark}}{${body}}`;
  return `${mark !== ACCENT_MARKS.vec ? mark : body.length > 1 ? "\\overrightarrow" : "\\vec"}{${body}}`;
}

// Text as the signs that it leaves on paper, each in one spelling, so that two readings can be compared.
import { atomsOf, type Span, type Spans } from "../document/spans.ts";
import { usualLabel } from "../latex/aliases.ts";
import { labelOf } from "../latex/characters.ts";
import { parseLeniently } from "../latex/parse.ts";
import { childrenOf, FRACTION_BAR, readingOrder } from "../latex/tree.ts";

const CHINESE_STOPS: Record<string, string | undefined> = { "。": ".", "、": "," };
const SCRIPT_SIGNS: Record<string, string | undefined> = { sup: "^", sub: "_" };

/** Spaces, blanks and hidden print leave none. */
export function signsOf(spans: Spans): string[] {
  return atomsOf(spans)
    .flatMap(signsOfAtom)
    .map((sign) => usualLabel(CHINESE_STOPS[sign] ?? labelOf(sign)));
}

function signsOfAtom(atom: Span): string[] {
  if (atom.kind === "table") return atom.rows.flat().flatMap(signsOf);
  if (atom.kind === "formula") return signsOfFormula(atom.latex);
  return atom.kind === "text" && /[^\s_]/.test(atom.symbols[0].text) ? [atom.symbols[0].text] : [];
}

/** From its tree, so that `x_1^2` and `x^{2}_{1}` are alike. A script is a sign too, so that `x2` is not. */
function signsOfFormula(latex: string): string[] {
  const tree = parseLeniently(latex);
  const children = childrenOf(tree);
  const relations = new Map(tree.edges.map(([, child, relation]) => [child, relation]));
  return readingOrder(tree).flatMap((symbol) => {
    const label = tree.labels[symbol];
    const isBar = label === FRACTION_BAR && (children[symbol].over ?? children[symbol].under) !== undefined;
    const letters = /^\\[a-z]+\{(.*)\}$/.exec(label)?.[1].match(/\S/gu);
    const script = label === "\\prime" ? undefined : SCRIPT_SIGNS[relations.get(symbol) ?? ""];
    return [...(script ?? ""), ...(letters ?? [isBar ? "\\frac" : label])];
  });
}

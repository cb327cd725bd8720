import { mathTokens } from "./canon.ts";

const FORMULA = /\$\$(.+?)\$\$|(?<!\\)\$(.+?)(?<!\\)\$|\\\((.+?)\\\)|\\\[(.+?)\\\]/gs;
const NOT_TEXT = [
  /!\[[^\]]*\]\([^)]*\)/,
  /<\/?(?:table|tr|td|th|br|img)\b[^>]*>|<!--.*?-->/,
  /\\underline\s*\{\s*(?:\\[a-z]+(?:\{[^}]*\})?\s*)*\}/,
];
const MARKUP = /_{2,}|\*\*|^\s*(?:#+|-)\s|\||:?-{3,}:?/gm;

/** Each sign, followed by the command for it. Literal braces and the fraction bar get signs that prose never uses. */
const SIGNS = new Map(
  `αalpha βbeta γgamma δdelta εepsilon θtheta λlambda μmu πpi ρrho σsigma τtau φphi ωomega ξxi ηeta
  ΔDelta ΩOmega ΓGamma ΦPhi ×times ÷div ±pm ·cdot ≤leq ≥geq ≠neq ≈approx ∼sim ≅cong ≡equiv
  ∈in ∉notin ⊂subset ⊆subseteq ∪cup ∩cap ∅emptyset ∀forall ∃exists ∞infty ∑sum ∫int ∏prod ∂partial
  ∠angle △triangle ⊥perp ∥parallel °circ ⊙odot →rightarrow ⇒Rightarrow …ldots ∵because ∴therefore
  √sqrt ⁄frac ⦃{ ⦄}`
    .split(/\s+/)
    .map((entry) => [`\\${entry.slice(1)}`, entry[0]]),
);

/** Each plain spelling, with the characters of prose that count as it. */
const LIKE_CHARACTERS = {
  ".": "。",
  ",": "、",
  "-": "−–—",
  '"': "“”",
  "'": "‘’′",
  "≤": "⩽",
  "≥": "⩾",
  "⦃": "{",
  "⦄": "}",
};
const PLAIN = new Map<string, string>([
  ...Object.entries(LIKE_CHARACTERS).flatMap(([plain, others]) => [...others].map((other) => [other, plain] as const)),
  ...[..."⁰¹²³⁴⁵⁶⁷⁸⁹"].map((raised, digit) => [raised, `^${digit}`] as const),
  ...[..."₀₁₂₃₄₅₆₇₈₉"].map((lowered, digit) => [lowered, `_${digit}`] as const),
]);

const latexOf = (match: RegExpExecArray): string => match.slice(1).find(Boolean) ?? "";

/** The canonical tokens of each formula in some Markdown. */
export function formulasOf(markdown: string): string[][] {
  return [...markdown.matchAll(FORMULA)].map((match) => mathTokens(latexOf(match)));
}

/** A question as it is compared: about one character a symbol, and no spaces, case, styling, figures or blanks. */
export function comparableText(markdown: string): string {
  const source = markdown.replace(new RegExp(NOT_TEXT.map(({ source }) => source).join("|"), "gs"), "");
  let [text, end] = ["", 0];
  for (const match of source.matchAll(FORMULA)) {
    text += plainProse(source.slice(end, match.index)) + plainFormula(latexOf(match));
    end = match.index + match[0].length;
  }
  text += plainProse(source.slice(end));
  return text
    .normalize("NFKC")
    .replace(/\s+/g, "")
    .toLowerCase()
    .replace(/_{2,}|\(\)|\|/g, "");
}

function plainProse(prose: string): string {
  const bare = prose.replace(/\\([^a-zA-Z])/g, "$1").replace(MARKUP, "");
  return Array.from(bare, (character) => PLAIN.get(character) ?? character).join("");
}

function plainFormula(latex: string): string {
  const signs = mathTokens(latex).map((token) => SIGNS.get(token) ?? token.replace(/^\\+/, "").slice(0, 3));
  return signs.join("").replace(/\{([^{}])\}/gu, "$1");
}

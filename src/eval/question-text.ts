import { mathTokens } from "./canon.ts";

const FORMULA = /\$\$(.+?)\$\$|(?<!\\)\$(.+?)(?<!\\)\$|\\\((.+?)\\\)|\\\[(.+?)\\\]/gs;
const NOT_TEXT = [
  /!\[[^\]]*\]\([^)]*\)/,
  /<\/?(?:table|tr|td|th|br|img)\b[^>]*>|<!--.*?-->/,
  /\\underline\s*\{\s*(?:\\[a-z]+(?:\{[^}]*\})?\s*)*\}/,
];
const ANY_NOT_TEXT = new RegExp(NOT_TEXT.map(({ source }) => source).join("|"), "gs");
const MARKUP = /_{2,}|\*\*|```[\p{L}\p{N}_]*|`|^\s*(?:#+|-)\s|\||:?-{3,}:?/gmu;
/** An option's letter or a part's number at the start of a line, with its brackets or its stop. */
const LEADING_LABEL = /^\s*[(（[]?([\p{L}\p{N}_])[)）\].．、]/gmu;
const LETTER_IN_BRACKETS = /\(([\p{L}\p{N}_])\)/gu;
/** A stop or comma between two digits is part of a number. */
const PUNCTUATION = /(?<!\p{Nd})[.,]|[.,](?!\p{Nd})|[;:?"•]/gu;
const LATIN_WORD = /[a-zà-ɏḀ-ỿ]{3,}/g;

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
  const source = markdown.replace(ANY_NOT_TEXT, "");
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

/** Every symbol is right, and no word is joined, split or set as a formula. Punctuation does not count. */
export function isExact(label: string, reading: string): boolean {
  const bare = (markdown: string) =>
    comparableText(markdown.replace(LEADING_LABEL, "$1 ")).replace(PUNCTUATION, "").replace(LETTER_IN_BRACKETS, "$1");
  const [wanted, read] = [wordsOf(label), wordsOf(reading)];
  const count = (words: string[], word: string) => words.filter((other) => other === word).length;
  return bare(label) === bare(reading) && wanted.every((word) => count(wanted, word) <= count(read, word));
}

function wordsOf(markdown: string): string[] {
  const prose = markdown.replace(ANY_NOT_TEXT, " ").replace(FORMULA, " ");
  return prose.normalize("NFKC").toLowerCase().match(LATIN_WORD) ?? [];
}

function plainProse(prose: string): string {
  const bare = prose.replace(/\\([^a-zA-Z])/g, "$1").replace(MARKUP, "");
  return Array.from(bare, (character) => PLAIN.get(character) ?? character).join("");
}

function plainFormula(latex: string): string {
  const signs = mathTokens(latex).map((token) => SIGNS.get(token) ?? token.replace(/^\\+/, "").slice(0, 3));
  return signs.join("").replace(/\{([^{}])\}/gu, "$1");
}

// One spelling for LaTeX that renders alike, so that a reading can be compared with its label.
import { distance as stringDistance } from "fastest-levenshtein";

const words = (list: string): string[] => list.trim().split(/\s+/);
const commands = (list: string): string[] => words(list).map((name) => `\\${name}`);

const STYLING = new Set([
  ...["$", "~", "&", "\\ ", "\\\n"],
  ...commands(`( ) [ ] , ; : ! quad qquad left right big Big bigg Bigg bigl bigr Bigl Bigr limits nolimits
    displaystyle textstyle rm it bf mbox text textrm textbf textit operatorname
    mathrm mathit mathbf mathbb mathcal mathsf boldsymbol bm`),
]);

const FUNCTION_NAMES = new Set(
  words("sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh log ln lg exp lim max min det"),
);

const ARGUMENT_COUNTS = new Map([
  ...commands("sqrt vec hat bar dot ddot tilde underline boxed overbrace underbrace").map((name) => [name, 1] as const),
  ...commands("frac binom overset underset").map((name) => [name, 2] as const),
]);

/** Each chosen spelling, with the commands that it stands for. */
const SPELLINGS: Record<string, string> = {
  "<": "lt",
  ">": "gt",
  "[": "lbrack",
  "]": "rbrack",
  "'": "prime",
  "|": "vert mid lvert rvert",
  "%": "%",
  ":": "colon",
  "\\\\": "cr",
  "\\{": "lbrace",
  "\\}": "rbrace",
  "\\leq": "le leqslant",
  "\\geq": "ge geqslant",
  "\\neq": "ne",
  "\\rightarrow": "to",
  "\\frac": "dfrac tfrac cfrac",
  "\\ldots": "cdots dots",
  "\\bar": "overline",
  "\\vec": "overrightarrow",
  "\\hat": "widehat",
  "\\tilde": "widetilde",
  "\\emptyset": "varnothing",
  "\\perp": "bot",
  "\\phi": "varphi",
  "\\epsilon": "varepsilon",
  "\\triangle": "vartriangle bigtriangleup",
};
const CHOSEN = new Map([
  ["−", "-"],
  ...Object.entries(SPELLINGS).flatMap(([chosen, others]) => commands(others).map((other) => [other, chosen] as const)),
]);

const MATRIX_FENCES: Record<string, string> = { p: "()", b: "[]", v: "||" };

/** Tokens with every argument braced, subscripts before superscripts, and styling dropped. */
export function mathTokens(latex: string): string[] {
  const fenced = latex
    .replace(/\\(left|right)\s*\.|\\begin\s*\{array\}\s*\{[^}]*\}/g, "")
    .replace(/\\begin\s*\{cases\}/g, "\\{")
    .replace(/\\(begin|end)\s*\{([pbv])matrix\}/g, (_, side, kind) => MATRIX_FENCES[kind][side === "begin" ? 0 : 1]);
  const tokens = (fenced.match(/\\(?:begin|end)\s*\{[^}]*\}|\\[a-zA-Z]+|\\.|\S/gsu) ?? [])
    .filter((token) => !STYLING.has(token) && !/^\\(begin|end)/.test(token))
    .map((token) => CHOSEN.get(token) ?? token);
  return takeRow(tokens);
}

/** Takes tokens off the front of `rest`, up to and with `closer`. */
function takeRow(rest: string[], closer?: string): string[] {
  const row: string[] = [];
  while (rest.length > 0 && rest[0] !== closer) row.push(...(isScript(rest[0]) ? takeScripts(rest) : takeAtom(rest)));
  rest.shift();
  return row;
}

const isScript = (token: string | undefined): boolean => token === "^" || token === "_";

function takeScripts(rest: string[]): string[] {
  const [below, above]: string[][] = [[], []];
  while (isScript(rest[0])) (rest.shift() === "_" ? below : above).push(...takeAtom(rest));
  const braced = (mark: string, body: string[]) => (body.length > 0 ? [mark, "{", ...body, "}"] : []);
  // Primes and degree signs look the same whether or not they are written as superscripts.
  const raisedAnyway = ["'", "\\circ"].some((sign) => above.every((token) => token === sign));
  return raisedAnyway ? [...above, ...braced("_", below)] : [...braced("_", below), ...braced("^", above)];
}

function takeAtom(rest: string[]): string[] {
  const token = rest.shift();
  if (token === undefined || token === "}") return [];
  if (token === "{") return takeRow(rest, "}");
  if (FUNCTION_NAMES.has(token.slice(1))) return [...token.slice(1)];
  const atom = [token];
  if (token === "\\sqrt" && rest[0] === "[") atom.push(...rest.splice(0, 1), ...takeRow(rest, "]"), "]");
  for (let left = ARGUMENT_COUNTS.get(token) ?? 0; left > 0; left--) atom.push("{", ...takeAtom(rest), "}");
  return atom;
}

/** The Levenshtein distance between two sequences of tokens. */
export function distance(a: Iterable<string>, b: Iterable<string>): number {
  const codes = new Map<string, string>();
  const codeOf = (token: string) => {
    if (!codes.has(token)) codes.set(token, String.fromCharCode(codes.size));
    return codes.get(token);
  };
  return stringDistance(Array.from(a, codeOf).join(""), Array.from(b, codeOf).join(""));
}

/** To one decimal; null where there is nothing to count. */
export function percent(part: number, whole: number): number | null {
  return whole > 0 ? Math.round((1000 * part) / whole) / 10 : null;
}

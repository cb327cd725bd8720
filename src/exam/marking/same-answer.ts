// Whether a pupil's answer is the key's: the same choice, number, formula or words, however they are spelt.
import { ComputeEngine } from "@cortex-js/compute-engine";
import { HAN } from "../../base/han.ts";
import { labelOf } from "../../latex/characters.ts";

/** Longer formulas are compared as text, which bounds the algebra's time. */
const LONGEST = 200;
/** Two formulas are equal if they agree at all of these, which no pupil's formula has for a root. */
const PROBES = [0.731, 1.917, 3.203, -2.411];
const TOLERANCE = 1e-9;
/** Sums, products, integrals and factorials can take any time to evaluate. */
const UNBOUNDED = /\\(?:sum|prod|int|lim|binom)|!/;
const TRUTHS = [/^(?:t|true|yes|√|✓|✔|对|正确)$/, /^(?:f|false|no|×|✗|✘|错|错误)$/];

/** What we use of the library's expressions. Its own types do not resolve in an ES module. */
interface Expression {
  operator: string;
  ops: readonly Expression[] | null;
  symbol: string | null;
  unknowns: readonly string[];
  isValid: boolean;
  re: number;
  im: number;
  subs(values: Record<string, number>): Expression;
  N(): Expression;
  isSame(other: Expression): boolean;
}

let engine: ComputeEngine | undefined;

/** Both are Markdown or plain text. The answers to several blanks are parted by semicolons. */
export function isSameAnswer(written: string, key: string): boolean {
  const [ours, theirs] = [written, key].map((text) =>
    tidied(text)
      .split(/(?<!\\);/)
      .map((part) => part.trim()),
  );
  // A key's blanks may be parted by commas.
  const wanted = theirs.length === 1 && ours.length > 1 ? theirs[0].split(/[,、]/) : theirs;
  return ours.length === wanted.length && ours.every((part, at) => isSame(part, wanted[at].trim()));
}

const tidied = (text: string): string =>
  text
    .replace(/[²³]/g, (digit) => `^${digit.normalize("NFKC")}`)
    .normalize("NFKC")
    .replace(/\$|\\(?=[^A-Za-z{}%,;\\])/g, "")
    .replace(/[.。]\s*$/, "");

function isSame(written: string, key: string): boolean {
  const [a, b] = [written, key].map((text) => text.replace(/\s/g, "").toLowerCase());
  const lettersOf = (text: string) => [...text.replace(/[(),、]/g, "")].sort().join("");
  if (a === b || TRUTHS.some((truth) => truth.test(a) && truth.test(b))) return true;
  if (/^[(A-H)\s,、]+$/.test(written) && /^[(a-h),、]+$/.test(b)) return lettersOf(a) === lettersOf(b);
  const [ours, theirs] = [written, key].map(latexOf);
  // As a formula, a word would equal any other order of its letters.
  const isFormula = (latex: string) =>
    latex.length <= LONGEST &&
    !HAN.test(latex) &&
    !UNBOUNDED.test(latex) &&
    !/(?<![\\a-z])[a-z]{4}|^[a-z]{3}$/i.test(latex);
  if (!isFormula(ours) || !isFormula(theirs)) return false;
  engine ??= new ComputeEngine({ precision: "machine" });
  try {
    return areEqual(engine.parse(ours), engine.parse(theirs));
  } catch {
    // What the library cannot evaluate has already been compared as text.
    return false;
  }
}

/** As a teacher types it: `sqrt(2)`, `√2`, `pi`, `50%`, `0,5`, `1 1/2`. */
function latexOf(text: string): string {
  return text
    .replace(/(?:(?<!\\)sqrt|√)\s*(?:\(([^()]*)\)|(\d+|[a-z]))/g, (_, group, atom) => `\\sqrt{${group ?? atom}}`)
    .replace(/(?<![\\a-z])(pi|sin|cos|tan|ln|log)/g, "\\$1 ")
    .replace(/\^\(([^()]*)\)|\^(-?\d+)/g, (_, group, digits) => `^{${group ?? digits}}`)
    .replace(/(?<![\d.])(\d+)\s*(\\frac\{\d+\}\{\d+\})|(?<![\d.])(\d+) (\d+\/\d+)/g, "($1$3+$2$4)")
    .replace(/^-?[1-9]\d{0,2}(?:,\d{3})+$/, (number) => number.replaceAll(",", ""))
    .replace(/^(-?\d+),(\d+)$/, "$1.$2")
    .replace(/\\?%/g, "/100")
    .replace(/°|\^\{?\\circ\}?/g, "")
    .replace(/[^ -~]/gu, (sign) => `${labelOf(sign)} `)
    .replace(/\\[dt]frac/g, "\\frac");
}

function areEqual(a: Expression, b: Expression): boolean {
  if (!a.isValid || !b.isValid) return false;
  const solutionOf = ({ operator, ops }: Expression) =>
    operator === "Equal" && ops?.length === 2 && ops[0].symbol ? ops[1] : undefined;
  // `x = 4` is the answer 4.
  if (!solutionOf(a) !== !solutionOf(b) && a.operator !== b.operator)
    return areEqual(solutionOf(a) ?? a, solutionOf(b) ?? b);
  const unknowns = [...new Set([...a.unknowns, ...b.unknowns])];
  const pairs = PROBES.map((probe) => {
    const values = Object.fromEntries(unknowns.map((name, at) => [name, probe * (1 + at / Math.E)]));
    return [a, b].map((one) => one.subs(values).N());
  }).filter((pair) => pair.every(({ re }) => Number.isFinite(re)));
  const isNear = (x = 0, y = 0) => Math.abs(x - y) <= TOLERANCE * Math.max(Math.abs(x), Math.abs(y));
  if (pairs.length > 0) return pairs.every(([x, y]) => isNear(x.re, y.re) && isNear(x.im, y.im));
  // Equations, intervals and lists have no value, but their members do.
  const [ours, theirs] = [a.ops ?? [], b.ops ?? []];
  if (ours.length === 0 || a.operator !== b.operator || ours.length !== theirs.length) return a.isSame(b);
  if (["Set", "Equal"].includes(a.operator))
    return (
      ours.every((one) => theirs.some((other) => areEqual(one, other))) &&
      theirs.every((one) => ours.some((other) => areEqual(one, other)))
    );
  return ours.every((one, at) => areEqual(one, theirs[at]));
}

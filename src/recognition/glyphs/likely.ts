// What notation allows settles the glyphs that their shape leaves open. No glyph is added, and none gets a label that it does not look like.

import { maxBy } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import { gapBetween } from "./glyph.ts";

/** Each pair of brackets, with how common it is. Only an interval is closed by another kind than opened it. */
const PAIRS: [open: string, close: string, prior: number, needsComma?: boolean][] = [
  ["(", ")", 1],
  ["[", "]", 1],
  ["\\{", "\\}", 1],
  ["|", "|", 1],
  ["(", "]", 0.5, true],
  ["[", ")", 0.5, true],
];
/** Letters that are as often a digit. */
const DIGITS: Record<string, string | undefined> = { s: "5", S: "5", z: "2", l: "1", I: "1", o: "0" };
/** A sum or list of whole terms, each a small letter with an arrow (→) or one that usually names a vector. */
const VECTOR_TERMS = /(?<![a-z])[→a-c](?:[+,-]\d*[→a-c])+(?![→a-z^(])/g;
/** A glyph does not look like a label that is less probable: the page network lists none such. */
const LEAST_PROBABILITY = 0.002;
/** The probability as a digit from which a letter among numbers is one. Under it, the letter is a variable. */
const LIKE_DIGIT = 0.1;
/** In heights of a digit: letters with a wider gap are not under one arrow. */
const UNDER_ONE_ARROW = 0.3;
const [OPENING, CLOSING] = [/^(?:[([]|\\\{)$/, /^(?:[)\]]|\\\})$/];
/** What no factor starts with. */
const ENDS_TERM = /^(?:[|,)]|\\\})$/;

/** For one formula's glyphs, from left to right. */
export function likeliest<G extends Glyph>(formula: readonly G[]): G[] {
  const settled = formula.map((glyph, at) => {
    const neighbours = [formula[at - 1], formula[at + 1]];
    return inScript(asDigit(glyph, ...neighbours), ...neighbours);
  });
  return withPairedBrackets(withVectorTerms(withWholeArrows(settled)));
}

const probabilityOf = ({ classProbabilities }: Glyph, label: string): number =>
  classProbabilities.get(label) ?? LEAST_PROBABILITY / 2;

/** A doubtful letter with no letter beside it is the digit that it resembles. */
function asDigit<G extends Glyph>(glyph: G, ...neighbours: (G | undefined)[]): G {
  const digit = DIGITS[glyph.label];
  const isAmongNumbers = neighbours.every(
    (other) => other && !/^[A-Za-z]$/.test(other.label) && other.path.length <= glyph.path.length,
  );
  return digit && isAmongNumbers && probabilityOf(glyph, digit) > LIKE_DIGIT ? { ...glyph, label: digit } : glyph;
}

/** No script stands on a comma, so one between two glyphs of a script is in it. A star that multiplies nothing is raised. */
function inScript<G extends Glyph>(glyph: G, before?: G, after?: G): G {
  const isLoneStar = glyph.label === "\\ast" && before?.path.join() === glyph.path.join();
  if (isLoneStar && ENDS_TERM.test(after?.label ?? ",")) return { ...glyph, path: [...glyph.path, "sup"] };
  const step = after?.path[glyph.path.length];
  const isBetween = (step === "sub" || step === "sup") && before?.path[glyph.path.length] === step;
  return isBetween && glyph.label === "," ? { ...glyph, path: [...glyph.path, step] } : glyph;
}

/** An arrow over one of two capitals is over both, and over their subscripts. */
function withWholeArrows<G extends Glyph>(glyphs: G[]): G[] {
  const result = [...glyphs];
  const isPoint = (glyph: G) => /^[A-Z]$/.test(glyph.label) || glyph.path.at(-1) === "sub";
  for (const order of [[...result.keys()], [...result.keys()].reverse()]) {
    order.slice(1).forEach((at, i) => {
      const [from, to] = [result[order[i]], result[at]];
      const depth = from.path.indexOf("vec");
      const isBeside = Math.max(gapBetween(from, to), gapBetween(to, from)) < UNDER_ONE_ARROW;
      const isBase = from.path.at(-1) === "sub" && at < order[i] && /^[a-z]$/.test(to.label);
      const isScriptOfSmall = to.path.at(-1) === "sub" && !/^[A-Z]$/.test(from.label);
      if (depth < 0 || to.path.includes("vec") || to.path.length < depth || !isBeside || isScriptOfSmall) return;
      if (isBase || (isPoint(from) && isPoint(to))) result[at] = { ...to, path: to.path.toSpliced(depth, 0, "vec") };
    });
  }
  return result;
}

/** The arrow over a short letter is easily missed, but what is added to a vector, or listed with some, is a vector. */
function withVectorTerms<G extends Glyph>(glyphs: G[]): G[] {
  const signOf = ({ label, path }: G) => {
    if (/^[a-z]$/.test(label) && path.join() === "vec") return "→";
    return path.length > 0 ? "^" : label.replace(/^\\(?=[{}])/, "").charAt(0);
  };
  const result = [...glyphs];
  for (const { 0: terms, index } of glyphs.map(signOf).join("").matchAll(VECTOR_TERMS)) {
    for (let at = index; terms.includes("→") && at < index + terms.length; at++)
      if (/[a-c]/.test(terms[at - index])) result[at] = { ...glyphs[at], path: ["vec"] };
  }
  return result;
}

function withPairedBrackets<G extends Glyph>(glyphs: G[]): G[] {
  const result = [...glyphs];
  const open: number[] = [];
  glyphs.forEach((glyph, at) => {
    if (OPENING.test(glyph.label)) open.push(at);
    const start = CLOSING.test(glyph.label) ? open.pop() : undefined;
    if (start === undefined) return;
    const commas = glyphs.slice(start, at).filter(({ label }) => label === ",").length;
    const pairs = PAIRS.filter(([, , , needsComma]) => !needsComma || commas === 1);
    const best = maxBy(
      pairs,
      ([left, right, prior]) => prior * probabilityOf(glyphs[start], left) * probabilityOf(glyph, right),
    );
    if (!best || Math.min(probabilityOf(glyphs[start], best[0]), probabilityOf(glyph, best[1])) < LEAST_PROBABILITY)
      return;
    [result[start], result[at]] = [
      { ...glyphs[start], label: best[0] },
      { ...glyph, label: best[1] },
    ];
  });
  return result;
}

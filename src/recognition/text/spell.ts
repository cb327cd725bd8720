// Turns a line's tokens into spans, and decides where its formulas start and end.

import { HAN } from "../../base/han.ts";
import { runsOf } from "../../base/lists.ts";
import { sum } from "../../base/stats.ts";
import type { Span } from "../../document/spans.ts";
import { merged, textSpans } from "../../document/spans.ts";
import { characterOf } from "../../latex/characters.ts";
import { meanConfidence } from "../glyphs/grids.ts";
import { draftSpan } from "./formulas.ts";
import { proseAmong, wordsAmong } from "./prose.ts";
import { isSpaced } from "./spacing.ts";
import { alternativesOf, isDigit, isLetter, lettersOf, type Token } from "./token.ts";

/** A LaTeX command that prose does not use too. */
const SIGN = /^\\(?![%}]|ldots|prime|ast|sim|cdot|circ|square)/;
/** A sum or comparison, a point or interval, or a negative number. */
const ARITHMETIC = /.[=<>+]|[=<>+].|[([].*,|^-\d/;
const FULL_WIDTH: Record<string, string | undefined> = { ",": "，", ";": "；", ":": "：", "?": "？", "!": "！" };

const isChineseLine = (tokens: readonly Token[], isOnChinesePage: boolean): boolean =>
  HAN.test(lettersOf(tokens)) || (isOnChinesePage && wordsAmong(tokens, true).length === 0);

export function formulasAmong(tokens: readonly Token[], isOnChinesePage: boolean): Token[][] {
  const prose = proseAmong(tokens, isChineseLine(tokens, isOnChinesePage));
  return runsOf(tokens, (...pair) => pair.every((token) => !prose.has(token) && !token.formula))
    .filter(([first]) => !prose.has(first))
    .map(trimmed)
    .filter(isFormula);
}

/** A line's tokens as spans. `formulas` are those that `formulasAmong` gives, each with its reading. */
export function spell(
  tokens: readonly Token[],
  isOnChinesePage: boolean,
  formulas: ReadonlyMap<Token[], Span>,
): Span[] {
  const isChinese = isChineseLine(tokens, isOnChinesePage);
  const formulaOf = new Map([...formulas].flatMap(([formula, span]) => formula.map((token) => [token, span])));
  const groups = runsOf(
    tokens,
    (before, after) => formulaOf.has(before) && formulaOf.get(before) === formulaOf.get(after),
  );

  const spans = groups.flatMap(([first], at) => {
    const [before, after] = [groups[at - 1]?.at(-1), groups[at + 1]?.[0]];
    const isWordByFormula =
      before && formulaOf.has(before) !== formulaOf.has(first) && isLetter(formulaOf.has(first) ? before : first);
    const space = textSpans(before && (isWordByFormula || isSpaced(before, first, isChinese)) ? " " : "");
    const isRatio = first.label === ":" && isDigit(before) && isDigit(after);
    const formula = formulaOf.get(first);
    return [...space, ...(formula ? [formula] : characterSpans(first, isChinese && !isRatio))];
  });
  return merged(spans);
}

/** As the page network and PP-OCR read a line, without the formula recogniser. */
export function spellDraft(tokens: readonly Token[], isOnChinesePage: boolean): Span[] {
  const formulas = formulasAmong(tokens, isOnChinesePage);
  return spell(tokens, isOnChinesePage, new Map(formulas.map((formula) => [formula, draftSpan(formula)])));
}

function characterSpans(token: Token, isFullWidth: boolean): Span[] {
  const spelt = (label: string) =>
    token.setting?.mark === "code" ? label : (isFullWidth && FULL_WIDTH[label]) || characterOf(label);
  return textSpans(spelt(token.label), {
    source: token.setting ? "layer" : token.classProbabilities.has(token.label) || !token.character ? "glyphs" : "ocr",
    probability: meanConfidence([token]),
    alternatives: alternativesOf(token).map(({ label, probability }) => ({ text: spelt(label), probability })),
    inSheet: token.box,
    ...(token.setting?.mark && { mark: token.setting.mark }),
  });
}

/** A run, less the punctuation and the unpaired brackets of the sentence around it. */
function trimmed(run: Token[]): Token[] {
  if (run.length === 0) return run;
  const [opens, closes] = [/^[([]$/, /^[)\]]$/];
  const unclosed = sum(run.map(({ label }) => Number(opens.test(label)) - Number(closes.test(label))));
  const isOutside = ({ label, path, style }: Token, facingIn: RegExp) => {
    const isUnpaired = unclosed > 0 ? opens.test(label) : unclosed < 0 && closes.test(label);
    return path.length === 0 && (/^[,;:]$/.test(label) || (isUnpaired && (style === "prose" || !facingIn.test(label))));
  };
  const last = run[run.length - 1];
  // The hyphen of `x-axis`, and the apostrophe of `x's`.
  const joinsWord = last.style === "prose" && /^(?:-|\\prime)$/.test(last.label);
  if (isOutside(run[0], opens)) return trimmed(run.slice(1));
  return isOutside(last, closes) || joinsWord ? trimmed(run.slice(0, -1)) : run;
}

/** A bare number stays plain text. */
function isFormula(run: Token[]): boolean {
  return (
    run.some(
      (token) => token.grid || token.formula || token.path.length > 0 || isLetter(token) || SIGN.test(token.label),
    ) || ARITHMETIC.test(lettersOf(run))
  );
}

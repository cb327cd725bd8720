// Turns a line's tokens into text, and decides where its formulas start and end.

import { HAN } from "../../base/han.ts";
import { runsOf } from "../../base/lists.ts";
import { sum } from "../../base/stats.ts";
import { latexOf, meanConfidence } from "../glyphs/grids.ts";
import { likeliest } from "../glyphs/likely.ts";
import { characterOf } from "../../latex/characters.ts";
import { unionOf } from "../../image/geometry.ts";
import { markLatex, type Piece } from "../../exam/questions/notation.ts";
import { proseAmong, wordsAmong } from "./prose.ts";
import { isSpaced } from "./spacing.ts";
import { isDigit, isLetter, lettersOf, type Token } from "./token.ts";

/** A LaTeX command that prose does not use too. */
const SIGN = /^\\(?![%}]|ldots|prime|ast|sim|cdot|circ|square)/;
/** A sum or comparison, a point or interval, or a negative number. */
const ARITHMETIC = /.[=<>+]|[=<>+].|[([].*,|^-\d/;
const FULL_WIDTH: Record<string, string | undefined> = { ",": "，", ";": "；", ":": "：", "?": "？", "!": "！" };

const isChineseLine = (tokens: readonly Token[], isOnChinesePage: boolean): boolean =>
  HAN.test(lettersOf(tokens)) || (isOnChinesePage && wordsAmong(tokens, true).length === 0);

export function formulasAmong(tokens: readonly Token[], isOnChinesePage: boolean): Token[][] {
  const prose = proseAmong(tokens, isChineseLine(tokens, isOnChinesePage));
  return runsOf(tokens, (before, after) => !prose.has(before) && !prose.has(after))
    .filter(([first]) => !prose.has(first))
    .map(trimmed)
    .filter(isFormula);
}

/**
 * A line in the notation of `grammar/notation.ts`, in pieces that each have their own confidence. `readings` has the
 * LaTeX of the formulas that the recogniser has read, by their first tokens.
 */
export function spell(
  tokens: readonly Token[],
  isOnChinesePage: boolean,
  readings?: ReadonlyMap<Token, string | undefined>,
): Piece[] {
  const isChinese = isChineseLine(tokens, isOnChinesePage);
  const formulas = formulasAmong(tokens, isOnChinesePage);
  const formulaOf = new Map(formulas.flatMap((formula) => formula.map((token) => [token, formula])));
  const groups = runsOf(tokens, (before, after) => formulaOf.get(before)?.includes(after) ?? false);

  return groups.map((group, at) => {
    const [before, first, after] = [groups[at - 1]?.at(-1), group[0], groups[at + 1]?.[0]];
    const isWordByFormula =
      before && formulaOf.has(before) !== formulaOf.has(first) && isLetter(formulaOf.has(first) ? before : first);
    const space = before && (isWordByFormula || isSpaced(before, first, isChinese)) ? " " : "";
    const isRatio = first.label === ":" && isDigit(before) && isDigit(after);
    const character = (isChinese && !isRatio && FULL_WIDTH[first.label]) || characterOf(first.label);
    const text = formulaOf.has(first) ? markLatex(readings?.get(first) ?? latexOf(likeliest(group))) : character;
    return { text: space + text, confidence: meanConfidence(group), inSheet: unionOf(group.map(({ box }) => box)) };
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
    run.some((token) => token.grid || token.path.length > 0 || isLetter(token) || SIGN.test(token.label)) ||
    ARITHMETIC.test(lettersOf(run))
  );
}

// Finds a phrase or a formula among the entries of a text, whatever its spacing and case.

import { HAN } from "../../base/han.ts";
import { sum } from "../../base/stats.ts";
import { plainText } from "../../document/plain-text.ts";
import type { Span, Spans } from "../../document/spans.ts";
import { confidenceOf, formulaSpan, textSpans } from "../../document/spans.ts";
import { splitFormulas } from "../../latex/delimiters.ts";
import { signsOf } from "../comparable.ts";
import { type Costs, cheapestApart, stretchesLike } from "./approximate.ts";

/** The cost that a match may have, for each symbol of the phrase. A wrong letter costs 1. */
export const TOLERANCES = { print: 0.17, handwriting: 0.21 };
/** A digit, a sign or a Chinese character changes the sense, so one that was clearly read costs this much. */
const SENSE_WEIGHT = 3;
const PUNCTUATION = /^(?:[,.;:?!"“”‘]|\\prime)$/;
const FUNCTION_NAME = /^\\(?:(?:arc)?(?:sin|cos|tan)|cot|sec|log|lim|max|min|exp|det|ln|lg)$/;

type Text = { spans: Spans };

interface Sign {
  symbol: string;
  /** The index of its entry. */
  entry: number;
  weight: number;
  isAfterGap: boolean;
}

export interface Hit {
  /** The first entry, and the one after the last. */
  start: number;
  end: number;
  /** 1 for a match without a fault. */
  score: number;
}

const COSTS: Costs<Sign, Sign> = {
  changed: (wanted, seen) => (wanted.symbol === seen.symbol ? 0 : seen.weight),
  missing: ({ weight }) => weight,
  extra: ({ weight }) => weight,
};

/** A query may hold formulas between delimiters, or be bare LaTeX. */
function spansOfQuery(query: string): Span[] {
  const text = query.replace(/[²³]/g, (digit) => `^${digit.normalize("NFKC")}`);
  const segments = splitFormulas(text, { hasTexBrackets: true });
  const isBareLatex = segments.every(({ latex }) => latex === undefined) && /\\[a-zA-Z{]|\^|\w_[^_]/.test(text);
  return (isBareLatex ? [{ source: text, latex: text }] : segments).flatMap(({ source, latex }) =>
    latex === undefined ? textSpans(source) : formulaSpan(latex, { source: "person" }),
  );
}

/** Undefined for a phrase with nothing in it to look for. */
export function phraseFinder(phrase: string): ((entries: readonly Text[], tolerance?: number) => Hit[]) | undefined {
  const wanted = weighedSigns([{ spans: spansOfQuery(phrase) }]);
  if (wanted.length === 0) return undefined;
  const isOneWord = /^[a-z]+$/i.test(phrase.trim());
  const length = sum(wanted.map(({ symbol }) => (HAN.test(symbol) ? 2 : 1)));
  return (entries, tolerance = TOLERANCES.print) => {
    const signs = weighedSigns(entries);
    const splitsNumber = (at: number) => isDigit(signs[at - 1]) && isDigit(signs[at]) && !signs[at].isAfterGap;
    const stretches = stretchesLike(wanted, signs, COSTS, tolerance * length).filter(({ start, end }) => {
      // Without its spaces, "at her" would hold "the".
      const joinsWords = signs.slice(start + 1, end).some(({ isAfterGap }) => isAfterGap) && !signs[start].isAfterGap;
      return !splitsNumber(start) && !splitsNumber(end) && !(isOneWord && joinsWords);
    });
    return cheapestApart(stretches).map(({ start, end, cost }) => ({
      start: signs[start].entry,
      end: signs[end - 1].entry + 1,
      score: 1 - cost / length,
    }));
  };
}

const isDigit = (sign?: Sign): boolean => /^[\d.]$/.test(sign?.symbol ?? "");

function weighedSigns(entries: readonly Text[]): Sign[] {
  const all = entries.flatMap(({ spans }, entry) =>
    signsOf(spans)
      .flatMap((symbol) => (FUNCTION_NAME.test(symbol) ? [...symbol.slice(1)] : [symbol]))
      .map((symbol, at) => ({
        symbol: symbol.startsWith("\\") ? symbol : symbol.normalize("NFD")[0].toLowerCase(),
        entry,
        weight: /^\p{Script=Latin}$/u.test(symbol) ? 1 : 1 + (SENSE_WEIGHT - 1) * confidenceOf(spans) ** 2,
        isAfterGap: at === 0 && (entry === 0 || /^\s/.test(plainText(spans))),
      })),
  );
  const isDecimalPoint = (at: number) =>
    all[at].symbol === "." && isDigit(all[at - 1]) && isDigit(all[at + 1]) && !all[at + 1].isAfterGap;
  const isPunctuation = (at: number) => PUNCTUATION.test(all[at]?.symbol ?? "") && !isDecimalPoint(at);
  return all.flatMap((sign, at) =>
    isPunctuation(at) ? [] : [{ ...sign, isAfterGap: sign.isAfterGap || isPunctuation(at - 1) }],
  );
}

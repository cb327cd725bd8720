// Finds a phrase or a formula among the pieces of a text, whatever its spacing and case.
import { HAN } from "../../base/han.ts";
import { sum } from "../../base/stats.ts";
import { MARKED_LATEX, markLatex, type Piece } from "../questions/notation.ts";
import { symbolsOf } from "../comparable.ts";
import { type Costs, cheapestApart, stretchesLike } from "./approximate.ts";

/** The cost that a match may have, for each symbol of the phrase. A wrong letter costs 1. */
export const TOLERANCES = { print: 0.17, handwriting: 0.21 };
/** A digit, a sign or a Chinese character changes the sense, so one that was clearly read costs this much. */
const TELLING = 3;
const PUNCTUATION = /^(?:[,.;:?!"“”‘]|\\prime)$/;
const FUNCTION_NAME = /^\\(?:(?:arc)?(?:sin|cos|tan)|cot|sec|log|lim|max|min|exp|det|ln|lg)$/;

interface Sign {
  symbol: string;
  /** The index of its piece. */
  piece: number;
  weight: number;
  isAfterGap: boolean;
}

export interface Hit {
  /** The first piece, and the one after the last. */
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

/** Markdown, or bare LaTeX, in the notation of a line's text. */
export function marked(text: string): string {
  const plain = text.replace(/[⟦⟧]/g, "").replace(/[²³]/g, (digit) => `^${digit.normalize("NFKC")}`);
  const withFormulas = plain.replace(/\$+([^$]+)\$+|\\\((.+?)\\\)/g, (_, first, second) => markLatex(first ?? second));
  return withFormulas === plain && /\\[a-zA-Z{]|\^|\w_[^_]/.test(plain) ? markLatex(plain) : withFormulas;
}

/** Undefined for a phrase with nothing in it to look for. */
export function phraseFinder(phrase: string): ((pieces: readonly Piece[], tolerance?: number) => Hit[]) | undefined {
  const wanted = signsOf([{ text: marked(phrase), confidence: 1 }]);
  if (wanted.length === 0) return undefined;
  const isOneWord = /^[a-z]+$/i.test(phrase.trim());
  const length = sum(wanted.map(({ symbol }) => (HAN.test(symbol) ? 2 : 1)));
  return (pieces, tolerance = TOLERANCES.print) => {
    const signs = signsOf(pieces);
    const splitsNumber = (at: number) => isDigit(signs[at - 1]) && isDigit(signs[at]) && !signs[at].isAfterGap;
    const stretches = stretchesLike(wanted, signs, COSTS, tolerance * length).filter(({ start, end }) => {
      // Without its spaces, "at her" would hold "the".
      const joinsWords = signs.slice(start + 1, end).some(({ isAfterGap }) => isAfterGap) && !signs[start].isAfterGap;
      return !splitsNumber(start) && !splitsNumber(end) && !(isOneWord && joinsWords);
    });
    return cheapestApart(stretches).map(({ start, end, cost }) => ({
      start: signs[start].piece,
      end: signs[end - 1].piece + 1,
      score: 1 - cost / length,
    }));
  };
}

const isDigit = (sign?: Sign): boolean => /^[\d.]$/.test(sign?.symbol ?? "");

function signsOf(pieces: readonly Piece[]): Sign[] {
  const all = pieces.flatMap(({ text, confidence }, piece) =>
    symbolsOf(
      text.replace(MARKED_LATEX, (latex) =>
        latex.replace(/\\([lr])brace/g, (_, side) => (side === "l" ? "\\{" : "\\}")),
      ),
    )
      .flatMap((symbol) => (FUNCTION_NAME.test(symbol) ? [...symbol.slice(1)] : [symbol]))
      .map((symbol, at) => ({
        symbol: symbol.startsWith("\\") ? symbol : symbol.normalize("NFD")[0].toLowerCase(),
        piece,
        weight: /^\p{Script=Latin}$/u.test(symbol) ? 1 : 1 + (TELLING - 1) * confidence ** 2,
        isAfterGap: at === 0 && (piece === 0 || text.startsWith(" ")),
      })),
  );
  const isDecimalPoint = (at: number) =>
    all[at].symbol === "." && isDigit(all[at - 1]) && isDigit(all[at + 1]) && !all[at + 1].isAfterGap;
  const isPunctuation = (at: number) => PUNCTUATION.test(all[at]?.symbol ?? "") && !isDecimalPoint(at);
  return all.flatMap((sign, at) =>
    isPunctuation(at) ? [] : [{ ...sign, isAfterGap: sign.isAfterGap || isPunctuation(at - 1) }],
  );
}

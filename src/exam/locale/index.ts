// A paper may mix languages, so a pattern is tried in each of them.
import { ENGLISH } from "./en.ts";
import type { Locale } from "./locale.ts";
import { CHINESE } from "./zh.ts";

const LOCALES = [CHINESE, ENGLISH];
/** An English word says about as much as two Chinese characters. */
const WORD_WEIGHTS = [1, 2, 2];
/** A word in a script that has no locale. */
const OTHER_WORD =
  /[\p{Script=Cyrillic}\p{Script=Devanagari}\p{Script=Arabic}]{2,}|[\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}]{2}/u;

export const says = (pattern: keyof Locale, text: string): boolean =>
  LOCALES.some((locale) => locale[pattern]?.test(text));

/** The earliest match in any language. */
export function firstMatch(pattern: keyof Locale, text: string): RegExpExecArray | undefined {
  const matches = LOCALES.map((locale) => locale[pattern]?.exec(text)).filter((match) => !!match);
  return matches.sort((a, b) => a.index - b.index)[0];
}

const matchesOf = (pattern: RegExp | undefined, text: string): string[] =>
  (pattern && text.match(new RegExp(pattern, `${pattern.flags}g`))) ?? [];

export const allMatches = (pattern: keyof Locale, text: string): string[] =>
  LOCALES.flatMap((locale) => matchesOf(locale[pattern], text));

/** How much running language a text holds, in Chinese characters. */
export const wordiness = (text: string): number =>
  [...LOCALES.map(({ word }) => word), OTHER_WORD].reduce(
    (total, word, at) => total + WORD_WEIGHTS[at] * matchesOf(word, text).length,
    0,
  );

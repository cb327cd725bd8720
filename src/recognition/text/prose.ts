// The tokens of a line that no formula may swallow: words, labels, empty brackets and the marks that end a clause.

import { HAN } from "../../base/han.ts";
import { runsOf } from "../../base/lists.ts";
import { firstMatch } from "../../exam/locale/index.ts";
import { gapBetween } from "../glyphs/glyph.ts";
import { FAINT_SPACE, isSpaced, LEAST_GAP, WIDE_GAP } from "./spacing.ts";
import { isDigit, isLetter, lettersOf, type Token } from "./token.ts";

/** Chinese and its punctuation, blanks, and signs that mathematics has no use for. */
const NEVER_IN_FORMULA = /^(?:[^!-~].*|_+|[?"#&@$^`])$/su;
const SHORT_WORD = /^(?:[Ii][fnst]|o[fnr]|[Nn]o|to|be|we|so|and|the|are|[Ff]or|[Ll]et)$/;
const FUNCTION = /^(?:(?:arc)?(?:sin|cos|tan)|cot|sec|log|lim|max|min|exp|det|ln|lg)/;
/** Small letters, or a capital and small letters, with a vowel before the last. */
const WORD_SHAPE = /^[A-Z]?[a-z]*[aeiou][a-z]+$/;
const [OPENING, CLOSING] = [/^(?:[([]|\\\{)$/, /^(?:[)\]]|\\\})$/];
/** A few characters with no relation among them. */
const SPOILT_NUMBER = /^[^=<>]{0,6}$/;
const NUMBER_OR_NOTHING = /^(?:\d{1,2}\.)?$/;
const EMPTY_BRACKETS = /^\(\)/;
/** `A.`, `A、` or `(A)`. */
const OPTION_LETTER = /^(?:[A-H][.、]|\([A-H]\))/;
/** `(1)`, `(a)`, `(iv)`, `a)`, `IV.`, or a `1.` that starts no decimal. */
const PART_OR_NUMBER = /^(?:\((?:\d{1,2}|[a-h]|[ivxIV]{1,3})\)|[a-h]\)|(?:\d{1,2}|[IVX]{2,4})\.(?=\D))/;

/** In letters: a shorter run may be a product of variables, whatever it spells. */
const LEAST_WORD = 4;
const LEAST_ACRONYM = 3;
/** In heights of a digit: a dot between digits with this much paper after it is a full stop. */
const AFTER_STOP = 0.4;
/** In tokens: enough to hold any label, and the most that a question's number takes before one. */
const [LOOK_AHEAD, LONGEST_NUMBER] = [6, 3];

const isSign = (token?: Token): boolean => /^(?:[-+=<>]|\\[a-zA-Z]+)$/.test(token?.label ?? "");

export function proseAmong(tokens: readonly Token[], isChinese: boolean): Set<Token> {
  const prose = new Set([
    ...wordsAmong(tokens, isChinese),
    ...marksAmong(tokens, isChinese),
    ...numberAtStart(tokens),
    ...tokens.filter(({ setting, style }) => setting?.mark && style === "prose"),
    ...tokens.flatMap((_, at) => tokens.slice(at, at + labelLength(tokens, at))),
  ]);
  for (const bracket of bracketsAround(tokens, prose)) prose.add(bracket);
  return prose;
}

/** Letters are a word's if they look like one or, in English, if most of their run is set as prose. */
export function wordsAmong(tokens: readonly Token[], isChinese: boolean): Token[] {
  const isOnLine = (token: Token) => isLetter(token) && token.path.length === 0;
  const changesType = (before: Token, after: Token) =>
    before.style !== after.style &&
    (gapBetween(before, after) > LEAST_GAP || (after.character?.spaceBefore ?? 0) > FAINT_SPACE);
  const runs = runsOf(
    tokens,
    (before, after) =>
      isOnLine(before) && isOnLine(after) && !isSpaced(before, after, false) && !changesType(before, after),
  );
  return runs.flatMap((run, at) => {
    const letters = lettersOf(run);
    const hasScript =
      (run.length < LEAST_WORD || (run[0].setting && /.[A-Z]/.test(letters))) &&
      runs[at + 1]?.[0].path.some((step) => step === "sub" || step === "sup");
    const isFunction =
      FUNCTION.test(letters) && letters.replace(FUNCTION, "").length <= Number(run.at(-1)?.style !== "prose");
    // A name such as Span or Var, with its argument hard behind it.
    const next = runs[at + 1]?.[0];
    const isName =
      /^[A-Z]/.test(letters) &&
      next?.label === "(" &&
      next.style !== "prose" &&
      gapBetween(run[run.length - 1], next) < LEAST_GAP;
    if (!isOnLine(run[0]) || hasScript || isFunction || isName) return [];
    const isProse = run.filter(({ style }) => style === "prose").length > run.length / 2;
    // A layer's fonts say which letters are variables.
    if (run[0].setting) return isProse ? run : [];
    const isWordLike = (run.length >= LEAST_WORD && WORD_SHAPE.test(letters)) || SHORT_WORD.test(letters);
    // Upright letters with no sign beside them, such as TCP, are a name.
    const isAcronym = run.length >= LEAST_ACRONYM && ![runs[at - 1]?.at(-1), next].some(isSign);
    return (isChinese ? (isWordLike || isAcronym) && isProse : isWordLike || isProse) ? run : [];
  });
}

function marksAmong(tokens: readonly Token[], isChinese: boolean): Token[] {
  let depth = 0;
  return tokens.filter((token, at) => {
    const { label, path } = token;
    const [before, after] = [tokens[at - 1], tokens[at + 1]] as (Token | undefined)[];
    if (path.length > 0) return false;
    depth = Math.max(0, depth + Number(OPENING.test(label)) - Number(CLOSING.test(label)));
    const gapAfter = after ? gapBetween(token, after) : Infinity;
    const isInSet = depth > 0 && /^[或且]$/.test(label) && tokens.slice(at).some((other) => other.label === "\\}");
    const isDecimal = isDigit(before) && isDigit(after) && gapAfter < AFTER_STOP;
    const isStop = label === "." && !isDecimal && before?.label !== "." && after?.label !== ".";
    const endsClause = isChinese && /^[,;]$/.test(label) && depth === 0 && gapAfter > WIDE_GAP;
    return (NEVER_IN_FORMULA.test(label) && !isInSet) || isStop || endsClause;
  });
}

/** The few tokens before the words that open a Chinese question are its number, however a ring or tick has spoilt it. */
function numberAtStart(tokens: readonly Token[]): readonly Token[] {
  const count = tokens.findIndex(({ label }) => HAN.test(label));
  const [before, after] = [lettersOf(tokens.slice(0, count)), lettersOf(tokens.slice(count))];
  const isOpened = count >= 0 && firstMatch("sureOpener", after)?.index === 0;
  return isOpened && SPOILT_NUMBER.test(before) ? tokens.slice(0, count) : [];
}

/** How many tokens from `at` on are empty brackets, or a number, an option's letter or a part's label with its marks. */
function labelLength(tokens: readonly Token[], at: number): number {
  const ahead = lettersOf(tokens.slice(at, at + LOOK_AHEAD));
  const isApart = at === 0 || gapBetween(tokens[at - 1], tokens[at]) > WIDE_GAP;
  const isAtStart = at <= LONGEST_NUMBER && NUMBER_OR_NOTHING.test(lettersOf(tokens.slice(0, at)));
  const label =
    EMPTY_BRACKETS.exec(ahead) || (isApart && OPTION_LETTER.exec(ahead)) || (isAtStart && PART_OR_NUMBER.exec(ahead));
  return label ? label[0].length : 0;
}

/** The round and square brackets that hold prose, such as those of `[4 points]`. The line's end may close one. */
function bracketsAround(tokens: readonly Token[], prose: Set<Token>): Token[] {
  const isWord = (token: Token) => prose.has(token) && /\p{L}/u.test(token.label);
  const open: number[] = [];
  const pairs = tokens.flatMap(({ label }, at) => {
    if (/^[([]$/.test(label)) open.push(at);
    return /^[)\]]$/.test(label) && open.length > 0 ? [[open.pop() as number, at]] : [];
  });
  return [...pairs, ...open.map((at) => [at, tokens.length])]
    .filter(([from, to]) => tokens[from].style === "prose" && tokens.slice(from, to).some(isWord))
    .flatMap(([from, to]) => [tokens[from], ...tokens.slice(to, to + 1)]);
}

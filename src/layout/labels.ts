// What the start of a printed row can say about it: a question's number, an option's letter, a part, a heading.
import { firstMatch, says, wordiness } from "../exam/locale/index.ts";

export interface PrintedNumber {
  value: number;
  /** "word" for `Q1` and `Problem 1`, "dot" for `1.` and `1、`, "bracket" for `1)`, "ringed" for `①`, or else "bare". */
  style: "word" | "dot" | "bracket" | "ringed" | "bare";
  /** How much of the text it takes up, with its marks and the space after them. */
  length: number;
}

/** In Chinese characters: a row with more language than these is a sentence, and no heading or page number. */
const [LONGEST_HEADING, LONGEST_PAGE_NUMBER] = [30, 26];
/** A numeral with fewer than this after it is more likely part of a list. */
const SHORTEST_HEADING = 3;

/** A part's label, or the marks of a question, look like a number in brackets. */
const IN_BRACKETS = /^[(（]\s?\d{1,2}\s?(?:[)）]|分)/;
/** What a tick or a ring leaves before a number. */
const STRAY_MARKS = /[^\p{Script=Han}\d(（=+<>√]{1,2}\s*|[(（](?=\d+\s?[.．]\D)/u;
/** `3.5` is no number 3. Before Chinese, a dot is often read as another mark. */
const DOT = /[.．](?!\d{1,2}(?!\d|\.))|、|[，,:：·/。](?=\s*[\p{Script=Han}(（])/u;
const DOTTED = new RegExp(String.raw`^(?:${STRAY_MARKS.source})?(\d{1,3}|\d \d)\s?(?:${DOT.source})`, "u");
const WRITTEN_OVER = /^[^\p{Script=Han}\d]{0,4}(\d{1,2})[^\p{Script=Han}]{0,3}$/u;
const BRACKETED = /^([1-5]?\d)\s?[)）]/;
const BARE = /^[「★☆*▲◆·]{0,2}(\d{1,3})(?:\s+(?=[\p{Script=Han}A-Z([（【])|(?=[\p{Script=Han}[（【]|\.\d))/u;

/** Each captures the number. The first that matches counts. */
const NUMBER_STYLES: [PrintedNumber["style"], (text: string) => RegExpExecArray | null | undefined][] = [
  ["word", (text) => firstMatch("numberedWord", text)],
  ["dot", (text) => DOTTED.exec(text)],
  // A number that was written over is known by the words that open the question after it.
  ["bare", (text) => WRITTEN_OVER.exec(text.slice(0, firstMatch("sureOpener", text)?.index ?? 0))],
  ["bracket", (text) => BRACKETED.exec(text)],
  ["bare", (text) => BARE.exec(text)],
];

export function printedNumberOf(text: string): PrintedNumber | undefined {
  if (IN_BRACKETS.test(text)) return undefined;
  for (const [style, find] of NUMBER_STYLES) {
    const match = find(text);
    const value = Number(match?.[1].replace(" ", ""));
    if (!match || !(value > 0)) continue;
    return { value, style, length: text.length - text.slice(match[0].length).replace(/^[.．\s]+/, "").length };
  }
  return undefined;
}

/** An option's letter with its mark, such as `A.` or `(B)`, at the start of a text. Captures the letter. */
export const OPTION_LABEL = /^[(（/\\"']?([A-H]|c(?=[.．。]))\s?(?:[.．。、:：)）]|(?=\p{Script=Han}))\s*/u;

/** A part's label, such as `(1)`, `(ii)`, `b.` or `①`, at the start of a text. Captures it without its marks. */
export const PART_LABEL =
  /^(?:[(（]\s?(\d{1,2}|[a-z]|[ivx]{1,4}|[IVX]{1,4}|[Ⅰ-Ⅻ])\s?[)）]|([a-h]|[ivx]{1,4})(?:\)|\.(?=\s))|([①-⑳⑴-⒇]))\s*/;

export function isHeading(text: string): boolean {
  // A sentence may run on with a heading's words, in small letters or at length.
  if (says("heading", text))
    return /^[^a-z]/.test(text) && (/\p{Script=Han}/u.test(text) || wordiness(text) < LONGEST_HEADING);
  if (says("instructionsHeading", text)) return true;
  if (says("sectionKind", text) && printedNumberOf(text)?.style !== "dot") return true;
  return says("sectionNumeral", text) && wordiness(text) >= SHORTEST_HEADING;
}

/** The numeral of a heading such as `三、看图列式`, which in a workbook is often a question itself. */
export function taskHeadingOf(text: string): { number: string; length: number } | undefined {
  const number = firstMatch("sectionNumeral", text)?.[0];
  if (!number || says("sectionCount", text)) return undefined;
  return { number, length: text.length - text.slice(number.length).replace(/^\s*.\s*/, "").length };
}

export const isPageNumber = (text: string): boolean =>
  says("pageNumber", text) && wordiness(text) < LONGEST_PAGE_NUMBER;

// The ways in which papers number their questions, parts and options. Words are often invented, so that the model
// learns "a word, then the next number" and no list of words.
import type { Random } from "../../../src/base/random.ts";
import { romanNumeral } from "../../../src/layout/enumerators.ts";

/** Gives the label of an item, counted from 1. */
export type Enumeration = (value: number) => string;

const letter = (value: number): string => String.fromCharCode(97 + ((value - 1) % 26));

/** In a pattern, each of these stands for the numeral. */
const NUMERALS: Record<string, Enumeration> = {
  "#": String,
  "§": (value) => String(value).padStart(2, "0"),
  "@": letter,
  "&": (value) => letter(value).toUpperCase(),
  "%": (value) => romanNumeral(value % 40 || 1),
  "~": (value) => romanNumeral(value).toLowerCase(),
  "①": (value) => String.fromCharCode(0x245f + 1 + ((value - 1) % 20)),
  一: (value) => "一二三四五六七八九十"[(value - 1) % 10],
  "^": (value) => "FGHJK"[(value - 1) % 5],
  б: (value) => "абвгде"[(value - 1) % 6],
};
const NUMERAL = new RegExp(`[${Object.keys(NUMERALS).join("")}]`);

const list = (patterns: string): string[] => patterns.split("|");
/** W is a word, and M the number of the section. A pattern occurs as often as it should be chosen. */
const PATTERNS = {
  question: {
    zh: list(
      "#.|#.|#.|#.|#.|#.|#.|#、|#、|#、|#|#|( )#.|( )#.|( ) #.|( )#、|____#.|第#题|例#|一、|(#)|【#】|★#.|M.#|#)",
    ),
    other: list(
      "#.|#.|#.|#.|#.|#)|#|#|§.|§)|#-|(#)|[#]|#:|Q#|Q#.|Q.#|Q#)|Q #:|W #|W #|W #.|W #:|W #)|W §|W No. #|W %|#. W|M.#|M.#.|QM.#:|W M.#|%.|( ) #.|( ) #.|____ #.|#ª W",
    ),
  },
  part: {
    zh: list("(#)|(#)|(#)|(#)|(%)|①|①|#)|(@)|@."),
    other: list("(@)|(@)|(@)|@)|@)|@.|@.|&)|&.|(&)|(~)|(~)|~.|~)|(#)|#)|#.|%.|(%)|•|-|б)"),
  },
  option: {
    zh: list("&.|&.|&.|&.|&.|&.|&、|(&)|(&)|&|①"),
    other: list("&.|&.|&.|(&)|(&)|&)|&|&|(@)|(@)|@)|@.|(#)|(#)|#)|[&]|^|○|□|( ) &.|б)"),
  },
  section: {
    zh: list("一、|一、|一、|一.|第%卷|第一部分|%."),
    other: list("W &|W &|W &|W %|W #|W #:|W - &|%.|&."),
  },
};
const WORDS = {
  question: list(
    "Question|Question|Problem|Exercise|Task|Aufgabe|Exercice|Questão|Ejercicio|Esercizio|Задача|Задание|Soal|Zadanie",
  ),
  section: list("Section|Part|Group|Unit|Teil|Partie|Parte|Часть"),
};

export function inventWord(random: Random): string {
  const syllable = () =>
    random.pick([..."bcdfgklmnprstvz"]) + random.pick([..."aeiou"]) + random.pick(["", "", "n", "r", "s"]);
  return Array.from({ length: 1 + random.index(3) }, syllable).join("");
}

export const capitalised = (text: string): string => text.slice(0, 1).toUpperCase() + text.slice(1);

export function inventEnumeration(kind: keyof typeof PATTERNS, isChinese: boolean, random: Random): Enumeration {
  const pattern = random.pick(PATTERNS[kind][isChinese ? "zh" : "other"]);
  const word = random.chance(0.3)
    ? capitalised(inventWord(random))
    : random.pick(WORDS[kind === "section" ? kind : "question"]);
  const [spelt, section] = [random.chance(0.15) ? word.toUpperCase() : word, String(1 + random.index(5))];
  const mark = NUMERAL.exec(pattern)?.[0];
  const filled = pattern.replace("M", section).replace("W", spelt);
  return (value) => (mark ? filled.replace(mark, NUMERALS[mark](value)) : filled);
}

// The number or letter that a line starts with, in any form. Whether it is a question's, a part's or an option's, or
// just the first word of a sentence, is for the layout model to say.

export interface Enumerator {
  /** What the items of one list share: `aufgabe 1:`, `(a)`, `1.1`. */
  form: string;
  /** Its place in its list, from 1. */
  value: number;
  /** As printed, without its word and its marks. */
  numeral: string;
  /** How much of the text it takes up, with the space after it. */
  length: number;
}

const ROMAN = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
const CHINESE = "一二三四五六七八九";
const LATIN = "abcdefghijklmnopqrstuvwxyz";
const CYRILLIC = "абвгдежзик";

const romanValue = (numeral: string): number => {
  const [, tens, units] = /^(x*)(.*)$/.exec(numeral.toLowerCase()) ?? [];
  return ROMAN.includes(units) ? 10 * tens.length + ROMAN.indexOf(units) : 0;
};
export const romanNumeral = (value: number): string =>
  ("x".repeat(Math.floor(value / 10)) + ROMAN[value % 10]).toUpperCase();
const chineseValue = (numeral: string): number => {
  const [tens, units] = numeral.split("十").map((digit) => (digit ? CHINESE.indexOf(digit) + 1 : 0));
  return units === undefined ? tens : 10 * (tens || 1) + units;
};
const letterValue = (letter: string): number =>
  Math.max(...[LATIN, CYRILLIC].map((alphabet) => alphabet.indexOf(letter.toLowerCase()))) + 1;

/** Each kind of numeral: its first, its pattern, and its value. */
const NUMERALS: [first: string, pattern: string, value: (numeral: string) => number][] = [
  ["1.1", String.raw`\d{1,2}(?:[.-]\d{1,2}){1,2}(?!\d)`, (numeral) => Number(/\d+$/.exec(numeral))],
  ["1", String.raw`\d{1,3}(?!\d)`, Number],
  ["①", "[①-⑳⑴-⒛]", (numeral) => Number(numeral.normalize("NFKC").replace(/\D/g, ""))],
  ["一", `[${CHINESE}十]{1,3}`, chineseValue],
  // An I is often read as a look-alike.
  [
    "I",
    "(?:[IVX]{1,5}(?![A-Za-z])|[Ⅰ-Ⅻ]|[IlL1|VX]{2,4}(?<!^\\d+)(?=\\.))",
    (numeral) => romanValue(numeral.normalize("NFKC").replace(/[lL1|]/g, "I")),
  ],
  ["i", "(?:[ivx]{1,5}(?![A-Za-z])|[ⅰ-ⅻ])", (numeral) => romanValue(numeral.normalize("NFKC"))],
  ["A", String.raw`(?!Q[\s.]*\d)[A-ZА-К](?![\p{Ll}\p{Lu}'])`, letterValue],
  ["a", String.raw`[a-zа-к](?![\p{Ll}\p{Lu}'])`, letterValue],
];
/** A bracket or a blank for the answer, or a star for a hard question. */
const BEFORE = String.raw`(?:(?:[(（[]\s*[)）\]]|____|[★☆*▲◆•·□○])\s*){0,3}`;
/** `Q.`, `Aufgabe`, `Question No.`, `第`, `例题`. */
const WORD = String.raw`(?:(?:\p{Lu}[\p{Ll}\p{Lu}]{0,11}|[第例题題问問习練练]{1,2})\s?[.:#-]?\s?(?:(?:No|Nr|NO|[Nn][°º])\.?\s?)?)`;
const OPEN = String.raw`[(（[【<]?\s?`;
const CLOSE = String.raw`(?:[题題ªº°]|\s?[)）\]】>])?(?:\s?[.．、:：。]|\s?[-–](?=\s))?`;

const PATTERNS = ["", WORD].flatMap((word) =>
  NUMERALS.map(([first, numeral, value]) => ({
    first,
    value,
    // After a word, a letter or a Roman numeral must stand apart from it.
    pattern: new RegExp(
      `^${BEFORE}((?:${word})${OPEN})${/\w/i.test(first) && !first.startsWith("1") ? "(?<![A-Za-z])" : ""}(${numeral})(${CLOSE})\\s*`,
      "u",
    ),
  })),
);

/** Each way to read the start of a text as an enumerator: `i.` may be the first of its list or the ninth. */
export function enumeratorsOf(text: string): Enumerator[] {
  return PATTERNS.flatMap(({ first, pattern, value }): Enumerator[] => {
    const match = pattern.exec(text);
    if (!match || !(value(match[2]) > 0)) return [];
    const [whole, before, numeral, after] = match;
    const form = `${before}${first}${after}`
      .normalize("NFKC")
      .replace(/\s/g, "")
      .replace(/[、。]/, ".");
    return [
      {
        form,
        value: value(numeral),
        numeral: first === "I" ? romanNumeral(value(numeral)) : numeral,
        length: whole.length,
      },
    ];
  });
}

export const follows = (next: Enumerator, before: Enumerator): boolean =>
  next.form === before.form && next.value === before.value + 1;

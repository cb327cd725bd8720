// The ends of a line as numbers. Digits and most letters are reduced to classes, so that little depends on a language.
import { HAN } from "../../base/han.ts";
import { FORMULA, HIDDEN, TABLE } from "../../document/plain-text.ts";

/** How many characters are taken from a line's start, and from its end. */
export const [HEAD, TAIL] = [20, 8];

const CLASSES = ["none", "other", "chinese", "capital", "small", "digit", "ringed", "bullet"];
/** The characters that keep their identity. The model's weights depend on their order. */
const OWN = [
  ..." !\"#$%&'()*+,-./01:;<=>?@[\\]_{|}。、【】《“”…×÷©",
  ..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ",
  FORMULA,
  HIDDEN,
  TABLE,
  ..."一二三四五六十第题分答案解析选择填空判断计算注意卷页共图表如已知下列若设在某求则是的为有阅读材料回小本试考学年姓名班例甲乙证明",
];
const IDS = new Map([...CLASSES, ...OWN].map((name, id) => [name, id]));
export const CHARACTER_COUNT = IDS.size;

function classOf(character: string): string {
  if (/[①-⒛]/.test(character)) return "ringed";
  if (IDS.has(character)) return character;
  // Full-width forms and accented letters count as their plain ones.
  const [plain] = character.normalize("NFKD");
  if (IDS.has(plain)) return plain;
  if (HAN.test(character)) return "chinese";
  if (/\d/.test(plain)) return "digit";
  if (/\p{L}/u.test(character)) return /\p{Lu}/u.test(character) ? "capital" : "small";
  return /[•·■-◿★☆–]/.test(character) ? "bullet" : "other";
}

/** `HEAD` ids from the start, and then `TAIL` from the end backwards. */
export function characterIds(text: string): number[] {
  const characters = [...text.replace(new RegExp(`(${FORMULA}{3})${FORMULA}+`, "g"), "$1").replaceAll("____", "_")];
  const idAt = (at: number) => (characters[at] ? (IDS.get(classOf(characters[at])) ?? 0) : 0);
  return [
    ...Array.from({ length: HEAD }, (_, at) => idAt(at)),
    ...Array.from({ length: TAIL }, (_, at) => idAt(characters.length - 1 - at)),
  ];
}

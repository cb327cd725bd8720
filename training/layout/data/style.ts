// The habits of one paper. Lengths are in text heights.
import type { Random } from "../../../src/base/random.ts";
import { inventEnumeration } from "./enumerations.ts";

const MARKS = {
  zh: ["(#分)", "(#分)", "(本题满分#分)", "(本小题#分)"],
  other: ["[#]", "(#)", "#", "[# marks]", "(# points)", "(# pts)", "(#P)", "#M", "(# Punkte)", "[#+#]", "(#,0)"],
};

/** A plain paper is typed with no indents, gaps or bold, so that only its words show what is what. */
export function inventStyle(random: Random, isPlain: boolean) {
  const isChinese = random.chance(0.45);
  const enumeration = (kind: Parameters<typeof inventEnumeration>[0]) => inventEnumeration(kind, isChinese, random);
  const tab = () => (random.chance(isChinese ? 0.75 : 0.35) ? 0 : random.between(1.2, 4.5));
  const questions = enumeration("question");
  // Some papers number the parts just as they do the questions, and only set them further in.
  const isAlike = random.chance(0.07);
  const style = {
    isChinese,
    isPlain,
    pitch: random.between(1.15, isChinese ? 2.6 : 1.9),
    sections: enumeration("section"),
    questions,
    parts: [isAlike ? (value: number) => `${value}.` : enumeration("part"), enumeration("part")],
    options: enumeration("option"),
    optionCount: random.pick([2, 3, 3, 4, 4, 4, 4, 4, 4, 5, 5]),
    /** How many options a row takes at most, and whether they are lettered down its columns. */
    optionColumns: random.pick([1, 2, 4, 5, 5]),
    lettersDownward: random.chance(0.1),
    tabs: { question: tab(), part: tab(), option: tab() },
    isHanging: random.chance(0.6),
    firstIndent: random.chance(0.15) ? random.between(1, 3) : 0,
    partIndent: !isAlike && random.chance(0.25) ? 0 : random.between(0.8, 4),
    isNumberBold: random.chance(0.4),
    isNumberAlone: random.chance(isChinese ? 0.03 : 0.2),
    isNumbered: random.chance(0.992),
    restarts: random.chance(0.4),
    gaps: {
      question: random.chance(0.35) ? 0 : random.between(0, 2.5),
      part: random.chance(0.6) ? 0 : random.between(0, 1),
    },
    marks: random.pick(MARKS[isChinese ? "zh" : "other"]),
    marksAt: random.pick(["none", "none", "start", "end", "margin"]),
    /** Of questions, or of parts. */
    chances: {
      choice: random.pick([0, 0, 0.4, 1, 1]),
      parts: random.chance(0.3) ? 0 : random.between(0, 0.9),
      figure: random.pick([0, 0.1, 0.5]),
      display: random.pick([0, 0.1, 0.5]),
      room: random.pick([0, 0, 0.8]),
      answer: random.chance(0.06) ? 1 : 0,
      passage: random.chance(0.15) ? 0.7 : 0,
      terse: random.pick([0, 0, 0.1, 0.8]),
    },
  };
  if (!isPlain) return style;
  const flush = {
    tabs: { question: 0, part: 0, option: 0 },
    isHanging: false,
    firstIndent: 0,
    partIndent: isAlike ? 2 : 0,
  };
  const chances = { ...style.chances, figure: 0, display: 0, room: 0, terse: 0 };
  return {
    ...style,
    ...flush,
    chances,
    isNumberBold: false,
    isNumberAlone: false,
    gaps: { question: 0, part: 0 },
    marksAt: "none",
  };
}

export type Style = ReturnType<typeof inventStyle>;

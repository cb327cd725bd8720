import type { Random } from "../../base/random.ts";
import type { QuestionType } from "../../document/question-text.ts";
import type { Box } from "../../image/geometry.ts";
import type { Language } from "../content/questions.ts";
import { TYPEFACES } from "../print/typefaces.ts";
import type { Type } from "../print/typeset.ts";
import { integer } from "../seeds.ts";

/** The choices that one paper keeps to. Lengths are in heights of a digit. */
export interface Design {
  language: Language;
  width: number;
  height: number;
  /** Two pages side by side, with a fold between them. */
  spread: boolean;
  columns: Box[];
  type: Type;
  leading: number;
  indent: number;
  /** How a question's number and an option's letter are printed, with `#` in their place. */
  numbering: string;
  lettering: string;
}

const A4 = { width: 210, height: 297 };
const COLUMN_COUNTS = [1, 1, 1, 1, 1, 2, 2, 2, 3];

export function designPaper(language: Language, random: Random, count = random.pick(COLUMN_COUNTS)): Design {
  const chinese = language === "zh";
  const spread = count === 3 || (count === 2 && random.chance(0.7));
  const millimetres = random.between(2.35, 2.85) * (count === 2 && !spread ? 0.88 : 1);
  const [width, height] = [((spread ? 2 : 1) * A4.width) / millimetres, A4.height / millimetres];
  const margin = random.between(5, 9);
  const gutter = count === 2 && spread ? 2 * margin : random.between(3.5, 6);
  const pitch = (width - 2 * margin + gutter) / count;
  const fonts = chinese ? TYPEFACES.times : random.pick(Object.values(TYPEFACES));
  return {
    language,
    width,
    height,
    spread,
    columns: Array.from({ length: count }, (_, i) => [
      margin + i * pitch,
      margin,
      margin + (i + 1) * pitch - gutter,
      height - margin - 2,
    ]),
    type: {
      fonts,
      fractionScale: fonts === TYPEFACES.modern || random.chance(0.15) ? 0.72 : 1,
      looseness: chinese ? random.between(0.3, 1) : 1,
    },
    leading: chinese ? random.between(0.8, 2) : random.between(0.45, 1.2),
    indent: random.pick([0, 2, 2, 2.6]),
    numbering: random.pick(chinese ? ["#. ", "#. ", "#．", "#、"] : ["#. ", "#. ", "#) ", "Q#. ", "Question #. "]),
    lettering: random.pick(chinese ? ["#. ", "#．"] : ["#. ", "(#) ", "#) "]),
  };
}

const SECTIONS: Record<Language, Record<QuestionType, string>> = {
  zh: {
    "multiple-choice": "一、选择题：本题共 # 小题，每小题 5 分. 在每小题给出的四个选项中，只有一项是符合题目要求的.",
    "short-answer": "二、填空题：本题共 # 小题，每小题 5 分.",
    "long-answer": "三、解答题：本题共 # 小题. 解答应写出文字说明、证明过程或演算步骤.",
  },
  en: {
    "multiple-choice": "Section A: Multiple choice (#0 marks)",
    "short-answer": "Section B: Fill in the blanks (#0 marks)",
    "long-answer": "Section C: Show all your working (#0 marks)",
  },
};

export function sectionHeading(language: Language, type: QuestionType, random: Random): string {
  return SECTIONS[language][type].replace("#", `${integer(random, 3, 8)}`);
}

export function titleLines(language: Language, random: Random): string[] {
  const year = integer(random, 2015, 2030);
  if (language === "en") {
    return [
      `Mathematics ${random.pick(["Quiz", "Midterm Exam", "Final Examination"])}, ${year}`,
      "Name: ____ Class: ____",
    ];
  }
  const [grade, sitting] = [
    random.pick(["高一", "高二", "高三", "九年级"]),
    random.pick(["期中考试", "期末考试", "月考"]),
  ];
  return [`${year}—${year + 1} 学年度${grade}${sitting}数学试卷`, "（考试时间：120 分钟 满分：150 分）"];
}

export function footer(language: Language, page: number): string {
  const total = Math.max(4, page);
  return language === "zh" ? `数学试题 第 ${page} 页（共 ${total} 页）` : `Page ${page} of ${total}`;
}

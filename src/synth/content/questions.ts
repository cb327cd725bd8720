import type { Random } from "../../base/random.ts";
import type { QuestionType } from "../../document/question-text.ts";
import { formulasIn } from "../../latex/delimiters.ts";
import { MATHEMATICS, spellMathematics } from "./formulas.ts";
import { type Grammar, spellings } from "./grammar.ts";
import { inventSolved } from "./solved.ts";

export const LANGUAGES = ["zh", "en"] as const;
export type Language = (typeof LANGUAGES)[number];

/** In Markdown with `$` formulas; `____` is a blank, and a table is lines of `| cell |`. */
export interface Question {
  type: QuestionType;
  stem: string;
  options: string[];
  /** The formulas that a pupil writes while solving it, in order. */
  working: string[];
  /** What pupils give as its answer, as letters or LaTeX. Without these, they write anything. */
  answers?: string[];
  /** The right answer, if it is known. */
  key?: string;
  /** Its line in the question bank, if it has one. */
  line?: number;
}

const SHARED: Grammar = {
  ...MATHEMATICS,
  fx: spellings`
    x^{2}<sign><small>x<sign><lead> | \frac{<lead>}{x<sign><lead>} | \sqrt{<small>x<sign><lead>} | <small>\sin(<small>x<sign>\frac{\pi}{<small>})
    e^{x}<sign>ax | \log_{<small>}(x<sign><lead>) | x^{3}<sign><small>x^{2}+a | |x<sign><lead>|+<small>x | <small>^{x}<sign>\frac{a}{x}
    \begin{cases}x^{2}<sign><lead>,&x\leq0\\\ln x,&x>0\end{cases}`,
  conic: spellings`\frac{x^{2}}{<small>}<sign>\frac{y^{2}}{<lead><digit>}=1 | y^{2}=<small>x | (x<sign><lead>)^{2}+y^{2}=<small>`,
  point: spellings`(<digit>,<lead>) | (-<lead>,<digit>) | (<value>,0)`,
  choice: spellings`<value> | <value> | <interval> | <number> | <short> | <point>`,
  cells: [`| $x$ |${" <number> |".repeat(4)}\n|${"---|".repeat(5)}\n| $y$ |${" <number> |".repeat(4)}`],
};

const CHINESE: Grammar = {
  ...SHARED,
  given: spellings`
    已知函数 $f(x)=<fx>$ | 已知集合 $A=\{x|<small>x<sign><lead>>0\}$，$B=<interval>$ | 若 $<equation>$，且 $<equation>$
    在 $\triangle ABC$ 中，角 $A$，$B$，$C$ 所对的边分别为 $a$，$b$，$c$，若 $a=<value>$，$\cos B=<value>$
    已知向量 $\vec{a}=<point>$，$\vec{b}=<point>$ | 设等差数列 $\{a_{n}\}$ 的前 $n$ 项和为 $S_{n}$，且 $a_{<lead>}=<number>$
    如图，在四棱锥 $P-ABCD$ 中，底面 $ABCD$ 是边长为 <lead> 的正方形，$PA\perp$ 平面 $ABCD$，$M$ 为 $<segment>$ 的中点
    已知曲线 $C:<conic>$，过点 $P<point>$ 的直线 $l$ 与 $C$ 交于 $A$，$B$ 两点 | 已知复数 $z$ 满足 $z(1<sign>i)=<lead><sign><small>i$
    如图，$<geometry>$，点 $E$ 在线段 $<segment>$ 上，$\overrightarrow{AE}=\frac{1}{<small>}\overrightarrow{AB}$
    某校从高一年级随机抽取 <lead>0 名学生参加知识竞赛，其中 <lead><digit>% 的学生成绩优秀，记优秀人数为 $X$
    定义在 $\mathbb{R}$ 上的奇函数 $f(x)$ 满足：当 $x>0$ 时，$f(x)=<fx>$ | 甲、乙两个工厂生产同一种零件，每件的成本是 <number> 元`,
  wanted: spellings`
    实数 $a$ 的取值范围 | $<term>$ 的值 | $<sum>$ 的最小值 | $\triangle <capital>AB$ 的面积 | 线段 $<segment>$ 的长 | $<short>$ 的最大值
    直线 $<segment>$ 与平面 $PBC$ 所成角的正弦值 | 函数的单调递增区间 | 这个事件发生的概率`,
  part: spellings`求<wanted> | 若 $<equation>$，求<wanted> | 证明：$<equation>$ | 判断是否存在实数 $m$，使得 $<equation>$，并说明理由`,
  choose: spellings`<given>，则<wanted>为（ ） | <given>，则<wanted>是（ ） | <given>，则 $<term>=$（ ）`,
  fill: spellings`<given>，则<wanted>为____. | <given>，则 $<term>=$____. | 计算：$<sum>=$____.`,
  solve: [
    "（1<lead>分）<given>.\n（1）<part>；\n（2）<part>.",
    "<given>.\n(1) <part>；\n(2) <part>；\n(3) <part>.",
    "某地连续四年的统计数据如下表：\n<cells>\n（1）求 $y$ 关于 $x$ 的回归方程 $\\hat{y}=bx+a$；\n（2）<part>.",
    "解下列方程：$$<equation>$$并求<wanted>.",
  ],
};

const ENGLISH: Grammar = {
  ...SHARED,
  given: spellings`
    Let $f(x)=<fx>$. | Suppose that $<equation>$ and $<equation>$. | The curve $<conic>$ passes through the point $P<point>$.
    In the figure, $<geometry>$ and $M$ is the midpoint of $<segment>$. | Consider the expression $$<calculus>$$
    A shop sells <lead><digit> notebooks a day, and <lead>0% of them are returned within a week.
    A fair die is thrown <small> times, and $X$ is the number of sixes. | Let $A=\begin{pmatrix}<digit>&<lead>\\-<lead>&<latin>\end{pmatrix}$.
    A train leaves the station at <number> km/h, and a second follows <lead><digit> minutes later.`,
  wanted: spellings`
    the value of $<term>$ | the least value of $<sum>$ | the area of $\triangle <capital>AB$ | the length of $<segment>$
    the range of possible values of $a$ | the probability of this event | the derivative of $<term>$`,
  part: spellings`Find <wanted>. | Show that $<equation>$. | Evaluate $<calculus>$. | Hence, or otherwise, determine <wanted>. Explain your reasoning.`,
  choose: spellings`<given> What is <wanted>? | <given> Which of the following is <wanted>?`,
  fill: spellings`<given> Then <wanted> is ____. | Simplify: $<sum>=$ ____`,
  solve: [
    "[<small> marks] <given>\n(a) <part>\n(b) <part>",
    "(<small> points) <given> <part>",
    "The table shows four measurements.\n<cells>\n(a) Draw the line of best fit.\n(b) <part>",
  ],
};

const TEMPLATES: Record<QuestionType, string> = {
  "multiple-choice": "<choose>",
  "short-answer": "<fill>",
  "long-answer": "<solve>",
};

/** The share of questions that have a true solution. The others bring more kinds of notation. */
const SOLVED_SHARE = 0.55;
const ASKING: Record<Language, Record<QuestionType, (given: string, wanted: string) => string>> = {
  zh: {
    "multiple-choice": (given, wanted) => `${given}，则${wanted}为（ ）`,
    "short-answer": (given, wanted) => `${given}，则${wanted}为____.`,
    "long-answer": (given, wanted) => `${given}，求${wanted}.`,
  },
  en: {
    "multiple-choice": (given, wanted) => `${given} What is ${wanted}?`,
    "short-answer": (given, wanted) => `${given} Then ${wanted} is ____.`,
    "long-answer": (given, wanted) => `${given} Find ${wanted}. Show your working.`,
  },
};

function solvedQuestion(language: Language, type: QuestionType, random: Random): Question {
  const { working, answer, ...wording } = inventSolved(random);
  const [given, wanted] = wording[language];
  const stem = ASKING[language][type](given, wanted);
  const slips = random.shuffled([-10, -2, -1, 1, 2, 3]).map((error) => answer + error);
  if (type !== "multiple-choice") {
    const answers = [answer, answer, answer, slips[0]].map(String);
    return { type, stem, options: [], working, key: `${answer}`, answers };
  }
  const values = random.shuffled([answer, ...slips.slice(0, 3)]);
  const key = "ABCD"[values.indexOf(answer)];
  return {
    type,
    stem,
    options: values.map((value) => `$${value}$`),
    working,
    key,
    answers: [..."ABCD", ...key.repeat(6)],
  };
}

/** A question that looks like a real one. It need not have an answer. */
export function inventQuestion(language: Language, type: QuestionType, random: Random): Question {
  if (random.chance(SOLVED_SHARE)) return solvedQuestion(language, type, random);
  const spell = (template: string) => spellMathematics(template, random, language === "zh" ? CHINESE : ENGLISH);
  const option = `$${random.pick(SHARED.choice)}$`;
  const options = type === "multiple-choice" ? Array.from({ length: 4 }, () => spell(option)) : [];
  const stem = spell(TEMPLATES[type]);
  // With no solution to follow, a pupil gets as far as copying down what is given.
  return { type, stem, options, working: formulasIn(stem) };
}

// School problems with random numbers and true solutions, so that a pupil's working follows from the question.

import type { Random } from "../../base/random.ts";
import { integer } from "../seeds.ts";

export interface Solved {
  /** What is given and what is wanted, in each language. */
  zh: [given: string, wanted: string];
  en: [given: string, wanted: string];
  /** Lines of LaTeX. The last ends in the answer. */
  working: string[];
  answer: number;
}

/** Gives a whole number between two others. */
type Pick = (low: number, high: number) => number;

const TRIPLES = [
  [3, 4, 5],
  [5, 12, 13],
  [8, 15, 17],
];

/** A term with its sign, and with no coefficient of 1. */
const term = (factor: number, unknown = "") =>
  `${factor < 0 ? "-" : "+"}${unknown && Math.abs(factor) === 1 ? "" : Math.abs(factor)}${unknown}`;

const ifThen = (formula: string, wanted: string): Omit<Solved, "working" | "answer"> => ({
  zh: [`已知 $${formula}$`, `$${wanted}$ 的值`],
  en: [`Let $${formula}$.`, `the value of $${wanted}$`],
});

const PROBLEMS: ((pick: Pick) => Solved)[] = [
  (pick) => {
    const [a, b, x] = [pick(2, 9), pick(1, 9), pick(2, 15)];
    const equation = `${a}(x+${b})=${a * (x + b)}`;
    const working = [`${a}x+${a * b}=${a * (x + b)}`, `${a}x=${a * x}`, `x=${x}`];
    return { ...ifThen(equation, "x"), working, answer: x };
  },
  (pick) => {
    const [x, y] = [pick(6, 14), pick(1, 5)];
    const system = String.raw`\begin{cases}x+y=${x + y}\\x-y=${x - y}\end{cases}`;
    const working = [`2x=${2 * x}`, `x=${x}`, `y=${x + y}-${x}=${y}`, String.raw`xy=${x}\times${y}=${x * y}`];
    return { ...ifThen(system, "xy"), working, answer: x * y };
  },
  (pick) => {
    const [root, other] = [pick(5, 12), pick(1, 4)];
    const equation = `x^{2}${term(other - root, "x")}${term(-root * other)}=0`;
    return {
      zh: [`已知 $x>0$，且 $${equation}$`, "$x$ 的值"],
      en: [`Suppose that $x>0$ and $${equation}$.`, "the value of $x$"],
      working: [`(x-${root})(x+${other})=0`, `x_{1}=${root},x_{2}=-${other}`, `\\because x>0`, `\\therefore x=${root}`],
      answer: root,
    };
  },
  (pick) => {
    const [a, b, at] = [pick(2, 5), pick(2, 9), pick(2, 4)];
    const answer = 3 * a * at ** 2 - b;
    const working = [`f'(x)=${3 * a}x^{2}-${b}`, String.raw`f'(${at})=${3 * a}\times${at}^{2}-${b}`, `=${answer}`];
    return { ...ifThen(`f(x)=${a}x^{3}-${b}x`, `f'(${at})`), working, answer };
  },
  (pick) => {
    const [a, end] = [pick(1, 4), pick(2, 5)];
    const answer = end ** 2 + a * end;
    const working = [`I=[x^{2}${term(a, "x")}]_{0}^{${end}}`, `=${end ** 2}+${a * end}`, `=${answer}`];
    return { ...ifThen(String.raw`I=\int_{0}^{${end}}(2x+${a})dx`, "I"), working, answer };
  },
  (pick) => {
    const scale = pick(1, 4);
    const [a, b, c] = TRIPLES[pick(0, TRIPLES.length - 1)].map((side) => scale * side);
    return {
      zh: [String.raw`在 $\triangle ABC$ 中，$\angle C=90^{\circ}$，$AC=${a}$，$BC=${b}$`, "线段 $AB$ 的长"],
      en: [String.raw`In $\triangle ABC$, $\angle C=90^{\circ}$, $AC=${a}$ and $BC=${b}$.`, "the length of $AB$"],
      working: ["AB^{2}=AC^{2}+BC^{2}", String.raw`AB=\sqrt{${a}^{2}+${b}^{2}}`, String.raw`=\sqrt{${c ** 2}}=${c}`],
      answer: c,
    };
  },
  (pick) => {
    const [first, step, count] = [pick(1, 9), pick(2, 6), pick(6, 12)];
    const last = first + step * (count - 1);
    const answer = (count * (first + last)) / 2;
    return {
      zh: [String.raw`在等差数列 $\{a_{n}\}$ 中，$a_{1}=${first}$，公差 $d=${step}$`, `前 ${count} 项的和`],
      en: [`An arithmetic sequence has $a_{1}=${first}$ and $d=${step}$.`, `the sum of its first ${count} terms`],
      working: [
        String.raw`a_{${count}}=${first}+${count - 1}\times${step}=${last}`,
        String.raw`S_{${count}}=\frac{${count}(${first}+${last})}{2}`,
        `=${answer}`,
      ],
      answer,
    };
  },
  (pick) => {
    const [price, off] = [20 * pick(2, 30), 5 * pick(1, 8)];
    const saved = (price * off) / 100;
    return {
      zh: [`一件商品的原价是 ${price} 元，现在降价 ${off}% 出售`, "这件商品的现价"],
      en: [`A coat costs ${price} pounds, and its price is cut by ${off}%.`, "its new price"],
      working: [String.raw`${price}\times${off}\%=${saved}`, `${price}-${saved}=${price - saved}`],
      answer: price - saved,
    };
  },
  (pick) => {
    const [a, b, c, d] = [pick(1, 6), pick(2, 7), pick(2, 9), pick(1, 5)];
    const answer = a * c - b * d;
    const dot = String.raw`\vec{a}\cdot\vec{b}`;
    const working = [String.raw`${dot}=${a}\times${c}+${b}\times(-${d})`, `=${a * c}-${b * d}`, `=${answer}`];
    return { ...ifThen(String.raw`\vec{a}=(${a},${b}),\vec{b}=(${c},-${d})`, dot), working, answer };
  },
];

export const inventSolved = (random: Random): Solved =>
  random.pick(PROBLEMS)((low, high) => integer(random, low, high));

/** A true sum, difference or long multiplication, set out in columns. */
export function inventColumnSum(random: Random): string {
  const [first, second] = [integer(random, 100, 9999), integer(random, 11, 99)];
  const rows = random.pick([
    [first, `+${second}`, `\\hline ${first + second}`],
    [first, `-${second}`, `\\hline ${first - second}`],
    [first, `\\times ${second % 9 || 9}`, `\\hline ${first * (second % 9 || 9)}`],
    [
      first,
      `\\times ${second}`,
      `\\hline ${first * (second % 10)}`,
      first * (second - (second % 10)),
      `\\hline ${first * second}`,
    ],
  ]);
  return `\\begin{array}{r}${rows.join("\\\\")}\\end{array}`;
}

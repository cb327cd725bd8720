// A paper of our own, with the answers that pupils give to it. The first of each is the right one.
import type { Question } from "../src/synth/content/questions.ts";

const choice = (stem: string, options: string[], answers: string, working: string[]): Question => ({
  type: "multiple-choice",
  stem: `${stem} ( )`,
  options,
  answers: [...answers],
  working,
});

const blank = (stem: string, answers: string[], working: string[]): Question => ({
  type: "short-answer",
  stem,
  options: [],
  answers,
  working,
});

export const QUIZ: Question[] = [
  choice("Which of these numbers is prime?", ["21", "27", "29", "33"], "CCCABD", ["21=3\\times7", "33=3\\times11"]),
  choice(
    "What is $\\frac{2}{3}+\\frac{1}{6}$?",
    ["$\\frac{1}{3}$", "$\\frac{5}{6}$", "$\\frac{3}{6}$", "$\\frac{7}{6}$"],
    "BBBACD",
    ["\\frac{4}{6}+\\frac{1}{6}=\\frac{5}{6}"],
  ),
  choice("Which is a root of $x^{2}-5x+6=0$?", ["$-3$", "$-2$", "$1$", "$3$"], "DDDABC", ["(x-2)(x-3)=0"]),
  choice(
    "A square has an area of 18. How long is its side?",
    ["$3\\sqrt{2}$", "$2\\sqrt{3}$", "$9$", "$6$"],
    "AAABCD",
    ["18=9\\times2"],
  ),
  choice("The line $y=2x-4$ meets the $x$-axis at", ["$(0,-4)$", "$(2,0)$", "$(-2,0)$", "$(4,0)$"], "BBBACD", [
    "2x-4=0",
  ]),
  blank("If $3x+5=26$, then $x$ is ____.", ["7", "7", "7", "8", "21"], ["3x=21"]),
  blank("The value of $2^{5}-4^{2}$ is ____.", ["16", "16", "16", "2", "24"], ["32-16=16"]),
  blank(
    "A fair die is thrown once. The chance of an even number is ____.",
    ["\\frac{1}{2}", "0.5", "\\frac{1}{2}", "\\frac{1}{3}"],
    [],
  ),
  blank(
    "Two angles of a triangle are $48^{\\circ}$ and $67^{\\circ}$. The third is ____ degrees.",
    ["65", "65", "65", "75", "115"],
    ["48+67=115"],
  ),
  blank("The slope of the line through $(1,5)$ and $(3,-1)$ is ____.", ["-3", "-3", "3", "-2"], ["-1-5=-6"]),
];

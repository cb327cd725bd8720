import { existsSync } from "node:fs";
import { join } from "node:path";
import { HAN } from "../../../src/base/han.ts";
import { formulasIn } from "../../../src/latex/delimiters.ts";
import { readJsonLines } from "./corpus.ts";

interface Question {
  stem: string;
  options?: string[] | null;
  solution?: string | null;
}

/** What a hand would write in place of a typesetter's command. */
const BY_HAND: [RegExp, string][] = [
  [/\\textless(?:\{\})?/g, "<"],
  [/\\textgreater(?:\{\})?/g, ">"],
  [/\\(?:boxed|mathrm|mathbf|boldsymbol|displaystyle|rm)\b/g, ""],
  [/\\[dt]frac/g, "\\frac"],
  [/\\\|/g, "||"],
  [/°/g, "^{\\circ}"],
  [/[.,]\s*$/, ""],
];
const [SHORTEST, LONGEST] = [4, 34];

/** About how many symbols a formula has. */
const lengthOf = (latex: string) => latex.replace(/\\(?:left|right)|[\s{}^_]/g, "").replace(/\\[a-z]+/gi, "x").length;

/** The stems, options and solutions of a folder's `questions.jsonl.gz`, if it has one. */
export function readQuestionTexts(folder: string): string[] {
  const path = join(folder, "questions.jsonl.gz");
  const questions = existsSync(path) ? readJsonLines<Question>(path) : [];
  return questions.flatMap(({ stem, options, solution }) => [stem, ...(options ?? []), solution ?? ""]);
}

/** The formulas and the Chinese phrases of those texts. */
export function readSolutions(folder: string): { formulas: string[]; phrases: string[] } {
  const texts = readQuestionTexts(folder);
  const formulas = texts
    .flatMap(formulasIn)
    .map((span) => BY_HAND.reduce((latex, [printed, written]) => latex.replace(printed, written), span))
    // Nobody is taught to write words here.
    .filter((latex) => !/(?<![\\a-z])[a-z]{4}/.test(latex) && !HAN.test(latex))
    .flatMap((latex) => (lengthOf(latex) > LONGEST ? latex.split(/(?==)/) : [latex]))
    .filter((latex) => lengthOf(latex) >= SHORTEST && lengthOf(latex) <= LONGEST);
  // Formulas that differ only in their digits would crowd out the rest.
  const distinct = new Map(formulas.map((latex) => [latex.replace(/[\s{}]/g, "").replace(/\d/g, "0"), latex]));
  return {
    formulas: [...distinct.values()],
    phrases: texts.flatMap((text) => text.match(/(?<!\p{Script=Han})\p{Script=Han}{1,4}(?!\p{Script=Han})/gu) ?? []),
  };
}

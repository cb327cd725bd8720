// The words and formulas of the training samples.

import { join } from "node:path";
import type { Random } from "../../../src/base/random.ts";
import type { QuestionType } from "../../../src/document/question-text.ts";
import { formulasIn, proseIn } from "../../../src/latex/delimiters.ts";
import { type BankEntry, parseBankLine } from "../../../src/synth/content/bank.ts";
import { spellMathematics } from "../../../src/synth/content/formulas.ts";
import { NOTATION } from "../../../src/synth/content/notation.ts";
import { inventQuestion, type Language, type Question } from "../../../src/synth/content/questions.ts";
import { UnwritableError } from "../../../src/synth/errors.ts";
import { integer } from "../../../src/synth/seeds.ts";
import { readJsonLines } from "../../mathnet/data/corpus.ts";

const HAS_STRUCTURE = /[\^_]|\\[a-z]/;
const MARKS: Record<Language, string[]> = {
  zh: ["", "", "", "，", "，", "，", ",", "、", "；", "：", ". ", "。", "①", "②", "③", "④", "⑤", "“", "”"],
  en: [" ", " ", " ", " ", ", ", ". ", "? ", ": "],
};

export class Corpus {
  readonly #questions: Record<Language, BankEntry[]> = { zh: [], en: [] };
  /** The stretches of text between a bank's formulas. */
  readonly #phrases: Record<Language, string[]> = { zh: [], en: [] };
  readonly #formulas: string[] = [];

  constructor(folder: string) {
    for (const record of readJsonLines<object>(join(folder, "questions.jsonl.gz"))) {
      try {
        this.#add(parseBankLine(JSON.stringify(record), 0));
      } catch (error) {
        if (!(error instanceof UnwritableError)) throw error;
      }
    }
  }

  #add(entry: BankEntry): void {
    const own = [entry.stem, ...entry.options].flatMap(formulasIn);
    const structured = own.filter((formula) => HAS_STRUCTURE.test(formula));
    if (structured.length >= 2 || entry.language === "en") this.#questions[entry.language].push(entry);
    const phrases = proseIn(entry.stem).flatMap((text) => text.split(/[，．。\n|_$\\]|[,.] /));
    this.#phrases[entry.language].push(...phrases.map((text) => text.trim()).filter((text) => text.length > 1));
    const latex = [...structured, ...entry.working];
    this.#formulas.push(...latex.filter((one) => /[a-zA-Z]/.test(one.replace(/\\[a-z]+/g, "")) && one.length < 90));
  }

  phrase(language: Language, random: Random): string {
    const phrase = random.pick(this.#phrases[language]);
    return language === "zh" ? phrase.slice(0, integer(random, 1, 12)) : phrase;
  }

  formula(random: Random, template = "<school>"): string {
    return random.chance(0.25) ? random.pick(this.#formulas) : spellMathematics(template, random, NOTATION);
  }

  /** A real question, a made-up one, or, to show the network many more formulas, a patchwork that makes no sense. */
  question(language: Language, type: QuestionType, random: Random): Question {
    if (random.chance(0.25)) return random.pick(this.#questions[language]);
    if (random.chance(0.1)) return inventQuestion(language, type, random);
    const sentence = (count: number) => this.#sentence(language, count, random);
    const gap = "_".repeat(integer(random, 3, 8));
    const endings = {
      "multiple-choice": [random.pick(["（ ）", "( )", "(  )", ""])],
      "short-answer": [`${gap}.`, ` ${gap}${this.phrase(language, random)}.`],
      "long-answer": [".", `.\n(1) ${sentence(2)};\n(2) ${sentence(2)}.`, `:\n${this.#table(language, random)}`],
    };
    const option = random.chance(0.25) ? () => sentence(1) : undefined;
    const template = random.pick(NOTATION.option);
    const options = Array.from(
      { length: type === "multiple-choice" ? 4 : 0 },
      option ?? (() => `$${spellMathematics(template, random, NOTATION)}$`),
    );
    const opening = language === "zh" && random.chance(0.12) ? "如图，" : "";
    const stem = opening + sentence(integer(random, 2, 6)) + random.pick(endings[type]);
    // With a line, a question that cannot be printed is passed over like one from a bank.
    return { type, stem, options, working: [], line: 0 };
  }

  #sentence(language: Language, count: number, random: Random): string {
    const template = language === "en" && random.chance(0.7) ? "<university>" : "<school>";
    const pieces = Array.from({ length: count }, () => {
      const fence = language === "en" && random.chance(0.06) ? "$$" : "$";
      const formula = `${fence}${this.formula(random, template)}${fence}`;
      return `${this.phrase(language, random)} ${formula}${random.pick(MARKS[language]) || " "}`;
    });
    return pieces.join("").trim();
  }

  #table(language: Language, random: Random): string {
    const cell = () =>
      random.chance(0.3)
        ? this.phrase(language, random).slice(0, 6)
        : `$${spellMathematics("<entry>", random, NOTATION)}$`;
    const columns = integer(random, 2, 7);
    const row = () => `| ${Array.from({ length: columns }, cell).join(" | ")} |`;
    return Array.from({ length: integer(random, 2, 5) }, row).join("\n");
  }
}

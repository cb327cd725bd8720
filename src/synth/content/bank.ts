import { z } from "zod";
import { formulasIn, splitFormulas } from "../../latex/delimiters.ts";
import { UnwritableError } from "../errors.ts";
import { LANGUAGES, type Language, type Question } from "./questions.ts";

const recordSchema = z.object({
  stem: z.string().trim().min(1),
  lang: z.enum(LANGUAGES).optional(),
  type: z.enum(["multiple-choice", "short-answer", "long-answer"]).optional(),
  options: z.array(z.string()).max(8).nullish(),
  solution: z.string().nullish(),
});

/** What converters leave in question banks, and what the page should show for it. */
const REPAIRS: [RegExp, string][] = [
  [/~*\\(?:uline|underline)\{(?:[~\s]|\\q?quad|\\hspace\{[^}]*\})*\}~*/g, "____"],
  [/\\textless(?:\{\}| )?/g, "<"],
  [/\\textgreater(?:\{\}| )?/g, ">"],
  [/\\textbar(?:\{\}| )?/g, "|"],
  [/\\textquotesingle(?:\{\}| )?/g, "'"],
  [/([(（])[~\s]*([)）])/g, "$1 $2"],
];
const PROSE_REPAIRS: [RegExp, string][] = [
  [/\\(?:textbf|emph|textit|textsf|text)\{([^{}]*)\}/g, "$1"],
  [/\\textsuperscript\{([^{}]*)\}/g, "$1"],
  [/<image\d*>:?/g, ""],
  [/\\ldots(?:\{\})?/g, "..."],
  [/\\([%#&_])/g, "$1"],
  [/``/g, "“"],
  [/''/g, "”"],
  [/\\\\/g, "\n"],
  [/[^\S\n]*\n\s*/g, "\n"],
  [/(?:~|[^\S\n])+/g, " "],
  [/(?<!\\)\$/g, "\\$"],
];

export interface BankEntry extends Question {
  language: Language;
}

/** One line of a bank: a JSON record, or else the bare text of a question. */
export function parseBankLine(text: string, line: number): BankEntry {
  const { stem, lang, type, options, solution } = recordOf(text);
  const guess = options?.length ? "multiple-choice" : /___/.test(stem) ? "short-answer" : "long-answer";
  return {
    language: lang ?? (/\p{Script=Han}/u.test(stem) ? "zh" : "en"),
    type: type ?? guess,
    stem: tidy(stem),
    options: (options ?? []).map(tidy),
    working: formulasIn(repair(solution ?? "", REPAIRS)),
    line,
  };
}

function recordOf(text: string): z.infer<typeof recordSchema> {
  if (!text.startsWith("{")) return { stem: text };
  try {
    return recordSchema.parse(JSON.parse(text));
  } catch (error) {
    const cause =
      error instanceof z.ZodError ? `${error.issues[0].path.join(".")}: ${error.issues[0].message}` : "bad JSON";
    throw new UnwritableError(`not a question (${cause})`);
  }
}

const repair = (text: string, repairs: [RegExp, string][]) =>
  repairs.reduce((repaired, [pattern, replacement]) => repaired.replace(pattern, replacement), text);

function tidy(source: string): string {
  const parts = splitFormulas(repair(source, REPAIRS)).map(({ source: part, latex, isDisplay }) => {
    const dollars = isDisplay ? "$$" : "$";
    if (latex !== undefined) return dollars + latex.replace(/\s+/g, " ") + dollars;
    const prose = repair(part, PROSE_REPAIRS);
    const command = /\\[a-zA-Z]+/.exec(prose)?.[0];
    if (command) throw new UnwritableError(`${command} stands outside a formula`, command);
    return prose;
  });
  return parts.join("").trim();
}

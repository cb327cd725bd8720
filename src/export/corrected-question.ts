import type { QuestionText } from "../document/question-text.ts";
import { printedSpans } from "../document/question-text.ts";
import { symbolsIn } from "../document/spans.ts";
import { parseMarkdown } from "../input/markdown.ts";
import { linesOf } from "../input/markdown-blocks.ts";
import { PART_LABEL } from "../layout/labels.ts";
import type { Question } from "./exam-schema.ts";
import { toMarkdown } from "./markdown/spans.ts";

const BY_PERSON = { source: "person" } as const;

/** What a person changes. What is left out stays. */
export interface Correction {
  text?: string;
  number?: string | null;
  answer?: string | null;
  printedAnswer?: string | null;
}

/** A question as a person has corrected it. */
export function withCorrection(question: Question, correction: Correction): Question {
  const { text, number = question.number, answer, printedAnswer } = correction;
  // What a person types is plain text, unless they are editing a reading that has marks in it.
  const hasMarks = symbolsIn(parseMarkdown(question.text, BY_PERSON)).some(({ mark }) => mark);
  return {
    ...question,
    number,
    ...(text !== undefined && typedFields(inert(text, hasMarks), hasMarks)),
    ...(answer !== undefined && answerFields(answer?.trim() ? inert(answer) : null)),
    ...(printedAnswer !== undefined && { printedAnswer: printedAnswer?.trim() ? inert(printedAnswer) : null }),
  };
}

const typedFields = (text: string, hasMarks: boolean): Partial<Question> => ({
  ...takeApart(text, hasMarks),
  text,
  status: "ok",
  reasons: [],
  exactProbability: 1,
  doubts: [],
  corrected: true,
});

/** The readings by blank no longer hold. */
const answerFields = (answer: string | null): Partial<Question> => ({
  answer,
  answerStatus: answer === null ? null : "ok",
  answers: [],
  answerCorrected: true,
});

/** A corrected question's text, as spans. If its parts and options do not stand in their usual order, all is its stem. */
export function typedTextOf({ text, stem, parts, options }: Question): QuestionText {
  const typed = (items: Question["parts"]) =>
    items.map((item) => ({ label: item.label, spans: parseMarkdown(item.text, BY_PERSON) }));
  const whole = parseMarkdown(text, BY_PERSON);
  const apart = { stem: parseMarkdown(stem, BY_PERSON), parts: typed(parts), options: typed(options) };
  return toMarkdown(printedSpans(apart)) === toMarkdown(whole) ? apart : { stem: whole, parts: [], options: [] };
}

/** Typed text, escaped as a reading is. Where nothing needs escaping, it keeps the person's own spacing. */
export function inert(typed: string, hasMarks = false): string {
  const rewritten = toMarkdown(parseMarkdown(typed, BY_PERSON, { hasMarks }));
  // A space after a bracket is what breaks up a link.
  const squeezed = (text: string) => text.replace(/(?<!\])\s/g, "");
  return squeezed(rewritten) === squeezed(typed) ? typed : rewritten;
}

/** The stem, parts and options of a question's Markdown, by the labels that start its lines. */
function takeApart(text: string, hasMarks: boolean): Pick<Question, "stem" | "options" | "parts"> {
  const stem = { label: "", text: "" };
  const [options, parts]: Question["parts"][] = [[], []];
  let current = stem;
  for (const line of linesOf(text).filter(Boolean)) {
    const [option, part] = [/^([A-H])\.\s*/.exec(line), PART_LABEL.exec(line)];
    const label = option ?? part;
    if (label) {
      current = { label: option ? option[1] : label[0].trim(), text: line.slice(label[0].length) };
      (option ? options : parts).push(current);
    } else {
      // The rows of a table stay together.
      const gap = line.startsWith("|") && current.text.endsWith("|") ? "\n" : "\n\n";
      current.text += current.text ? gap + line : line;
    }
  }
  // What followed a label now starts a line, where a # or a - means more.
  const escaped = (pieces: Question["parts"]) =>
    pieces.map(({ label, text }) => ({ label, text: inert(text, hasMarks) }));
  return { stem: stem.text, options: escaped(options), parts: escaped(parts) };
}

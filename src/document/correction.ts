import { PART_LABEL } from "../exam/grammar/labels.ts";
import type { Question } from "./exam-schema.ts";

/** A question as a person has corrected it. */
export function withCorrection(
  question: Question,
  { text, number = question.number }: { text: string; number?: string | null },
): Question {
  return { ...question, ...takeApart(text), number, text, status: "ok", reasons: [], corrected: true };
}

/** The stem, parts and options of a question's Markdown, by the labels that start its lines. */
function takeApart(text: string): Pick<Question, "stem" | "options" | "parts"> {
  const stem = { label: "", text: "" };
  const [options, parts]: Question["parts"][] = [[], []];
  let current = stem;
  for (const line of text.split(/\s*\n\s*/)) {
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
  return { stem: stem.text, options, parts };
}

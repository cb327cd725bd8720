import { PART_LABEL } from "../layout/labels.ts";
import type { Question } from "./exam-schema.ts";
import { linesOf } from "../input/markdown-blocks.ts";
import { rewriteMarkdown } from "./markdown/rewrite.ts";

/** A question as a person has corrected it. */
export function withCorrection(
  question: Question,
  { text: typed, number = question.number }: { text: string; number?: string | null },
): Question {
  const text = inert(typed);
  return { ...question, ...takeApart(text), number, text, status: "ok", reasons: [], corrected: true };
}

/** Typed text, escaped as a reading is. Where nothing needs escaping, it keeps the person's own spacing. */
function inert(typed: string): string {
  const rewritten = rewriteMarkdown(typed);
  // A space after a bracket is what breaks up a link.
  const squeezed = (text: string) => text.replace(/(?<!\])\s/g, "");
  return squeezed(rewritten) === squeezed(typed) ? typed : rewritten;
}

/** The stem, parts and options of a question's Markdown, by the labels that start its lines. */
function takeApart(text: string): Pick<Question, "stem" | "options" | "parts"> {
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
  const escaped = (pieces: Question["parts"]) => pieces.map(({ label, text }) => ({ label, text: inert(text) }));
  return { stem: stem.text, options: escaped(options), parts: escaped(parts) };
}

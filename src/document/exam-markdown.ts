import { escapeText } from "../exam/grammar/inline-markdown.ts";
import type { ExamResult, Question } from "./exam-schema.ts";

/** Where a figure's file can be found from the Markdown; undefined if it is not saved anywhere. */
export type FigureLink = (file: string) => string | undefined;

const besideMarkdown: FigureLink = (file) =>
  encodeURIComponent(file).replace(/[()]/g, (sign) => (sign === "(" ? "%28" : "%29"));

/** An exam as Markdown. Numbers are bold text, since a Markdown list would renumber them. */
export function examMarkdown(
  { questions, passages, warnings }: ExamResult,
  linkTo: FigureLink = besideMarkdown,
): string {
  const passagesBefore = (index: number) =>
    passages
      .filter(({ before }) => before === index)
      .map(({ role, text }) => (role === "heading" ? `## ${text}` : text));
  const blocks = [
    ...warnings.map((warning) => `> **Warning:** ${escapeText(warning)}`),
    ...questions.flatMap((question, index) => [...passagesBefore(index), ...questionBlocks(question, linkTo)]),
    ...passagesBefore(questions.length),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function questionBlocks({ number, text, figures, answer, status, reasons }: Question, linkTo: FigureLink): string[] {
  const images = figures.map(({ file }) => linkTo(file)).map((link) => (link ? `![Figure](${link})` : "*(figure)*"));
  const notice =
    status === "ok" ? "" : `> **${status === "refused" ? "Not read" : "Check"}:** ${escapeText(reasons.join("; "))}.`;
  // A table must start its own line.
  const numbered =
    number === null ? text : `**${escapeText(number)}.**${text.startsWith("|") ? "\n\n" : " "}${text}`.trimEnd();
  return [numbered, ...images, answer ? `> **Answer written:** ${answer}` : "", notice];
}

import { escapeText } from "./spans.ts";
import type { ExamResult, Question } from "../exam-schema.ts";
import { type Remark, remarksOn, warningsOf } from "../remarks.ts";
import { rewriteMarkdown } from "./rewrite.ts";

/** Where a figure's file can be found from the Markdown; undefined if it is not saved anywhere. */
export type FigureLink = (file: string) => string | undefined;

const besideMarkdown: FigureLink = (file) =>
  encodeURIComponent(file).replace(/[()]/g, (sign) => (sign === "(" ? "%28" : "%29"));

const portable = (markdown: string): string => rewriteMarkdown(markdown, { isPortable: true });

/** An exam as Markdown. Numbers are bold text, since a Markdown list would renumber them. */
export function examMarkdown(
  { questions, passages, warnings }: ExamResult,
  linkTo: FigureLink = besideMarkdown,
): string {
  const passagesBefore = (index: number) =>
    passages
      .filter(({ before }) => before === index)
      .map(({ role, text }) => (role === "heading" ? `## ${portable(text)}` : portable(text)));
  const blocks = [
    ...warningsOf(warnings).map(quotation),
    ...questions.flatMap((question, index) => [...passagesBefore(index), ...questionBlocks(question, linkTo)]),
    ...passagesBefore(questions.length),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function questionBlocks(question: Question, linkTo: FigureLink): string[] {
  const links = question.figures.map(({ file }) => linkTo(file));
  const images = links.map((link) => (link ? `![Figure](${link})` : "*(figure)*"));
  const text = portable(question.text);
  const label = question.number === null ? "" : `**${escapeText(question.number).trim()}.**`;
  return [labelled(label, text), ...images, ...remarksOn(question).map(quotation)];
}

function quotation({ label, markdown }: Remark): string {
  return labelled(`**${label}:**`, portable(markdown)).replace(/^/gm, "> ");
}

/** A table must start its own line. */
function labelled(label: string, text: string): string {
  return `${label}${text.startsWith("|") ? "\n\n" : " "}${text}`.trim();
}

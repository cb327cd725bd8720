// A person's edits, made to the graph. The symbols that they left alone keep their boxes.
import { maxBy } from "../base/stats.ts";
import { keepingSymbols } from "../document/edits.ts";
import type { DocumentGraph } from "../document/graph.ts";
import type { DocumentNode, NodeBase } from "../document/nodes.ts";
import { plainText } from "../document/plain-text.ts";
import { paragraphs, type QuestionText, rewritten } from "../document/question-text.ts";
import type { Spans } from "../document/spans.ts";
import { similarityOf } from "./marking/vote.ts";

type Question = DocumentNode<"question">;

/** Puts a person's text in place of a question's. */
export function correctQuestion(question: Question, text: QuestionText): void {
  // The second half of a split question starts in what was a part or an option.
  const { stem, parts, options } = question.content;
  const sources = [stem, ...[...parts, ...options].map(({ spans }) => spans)];
  const nearest = maxBy(sources, (spans) => similarityOf(plainText(spans), plainText(text.stem))) ?? stem;
  Object.assign(question, { content: rewritten({ stem: nearest, parts, options }, text), isCorrected: true });
}

export function correctPassage(passage: DocumentNode<"passage">, text: Spans): void {
  Object.assign(passage, { spans: keepingSymbols(passage.spans, text), isCorrected: true });
}

/** Adds a question that has the text, rows and writing of some others: of one that is split, of several, or of none. */
export function addQuestionFrom(document: DocumentGraph, sources: Question[], where: NodeBase): Question {
  const content = {
    stem: paragraphs(sources.map(({ content }) => content.stem)),
    parts: sources.flatMap(({ content }) => content.parts),
    options: sources.flatMap(({ content }) => content.options),
  };
  const fields = { number: null, isNumberInferred: false, type: "long-answer", content } as const;
  const question = document.add("question", { ...where, ...fields });
  for (const source of sources)
    for (const part of [
      ...document.targets(source, "contains", "row"),
      ...document.targets(source, "contains", "writing"),
    ])
      document.link(question, "contains", part);
  return question;
}

/** Takes a question out, with the lines that no other has. */
export function removeQuestion(document: DocumentGraph, question: Question): void {
  const rows = document.targets(question, "contains", "row");
  document.remove(question);
  for (const row of rows.filter((one) => document.sources(one, "contains", "question").length === 0))
    for (const node of [...document.targets(row, "contains", "line"), row]) document.remove(node);
}

import type { DocumentGraph } from "../document/graph.ts";
import { type QuestionText, rewritten } from "../document/question-text.ts";

/** Puts a person's text in place of a question's. The symbols that they left alone keep their boxes. */
export function correctQuestion(
  document: DocumentGraph,
  index: number,
  text: QuestionText,
  number: string | null,
): void {
  const question = document.inReadingOrder("question")[index];
  Object.assign(question, { number, content: rewritten(question.content, text), isCorrected: true });
  const { page, box } = question;
  document
    .writtenBy("person")
    .add("verdict", { page, box, confidence: 1, status: "ok", reasons: [], exactProbability: 1 }, question);
}

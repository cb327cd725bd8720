import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { addQuestionFrom, correctPassage, correctQuestion, removeQuestion } from "../../exam/corrections.ts";
import { typedTextOf } from "../../export/corrected-question.ts";
import type { EditedExam } from "../../export/edits.ts";
import type { Question } from "../../export/exam-schema.ts";
import { parseMarkdown } from "../../input/markdown.ts";

const typed = (markdown: string) => parseMarkdown(markdown, { source: "person" });

/** Brings the graph of a reading into line with its edited result. Gives the file of each figure. */
export function applyEdits(
  document: DocumentGraph,
  { result, origins }: EditedExam,
): Map<DocumentNode<"figure">, string> {
  const [read, passages] = [document.inReadingOrder("question"), document.inReadingOrder("passage")];
  const files = new Map<DocumentNode<"figure">, string>();
  const nodes = result.questions.map((question, at) => {
    const [sources, { page, box, confidence }] = [origins[at].map((index) => read[index]), question];
    const isSole = sources.length === 1 && origins.flat().filter((index) => index === origins[at][0]).length === 1;
    const node = isSole ? sources[0] : addQuestionFrom(document, sources, { page, box, confidence });
    for (const { file, ...place } of question.figures) {
      const figure = document.nodes("figure").find((one) => one.page === place.page && `${one.box}` === `${place.box}`);
      if (figure) files.set(figure, file);
      if (figure && !isSole) document.link(figure, "illustrates", node);
    }
    update(document, node, question, isSole);
    return node;
  });
  for (const node of read.filter((one) => !nodes.includes(one))) removeQuestion(document, node);
  for (const [at, { corrected, text }] of result.passages.entries())
    if (corrected) correctPassage(passages[at], typed(text));

  const passagesBefore = (index: number) =>
    passages.filter(({ isFurniture }, at) => !isFurniture && result.passages[at].before === index);
  document.chainAnew([...nodes.flatMap((node, at) => [...passagesBefore(at), node]), ...passagesBefore(nodes.length)]);
  return files;
}

function update(document: DocumentGraph, node: DocumentNode<"question">, question: Question, isSole: boolean): void {
  const { number, status, reasons, answer, printedAnswer, page, box } = question;
  node.number = number;
  node.printedAnswer = printedAnswer ? typed(printedAnswer) : undefined;
  if (question.answerCorrected || !isSole) node.correctedAnswer = typed(answer ?? "");
  if (!question.corrected) return;
  correctQuestion(node, typedTextOf(question));
  document.writtenBy("person").add("verdict", { page, box, confidence: 1, status, reasons }, node);
}

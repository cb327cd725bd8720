import type { DocumentGraph } from "../document/graph.ts";
import type { DocumentNode, NodeKinds } from "../document/nodes.ts";
import type { Labelled, QuestionText } from "../document/question-text.ts";
import { printedSpans } from "../document/question-text.ts";
import { type Box, heightOf, unionOf, widthOf } from "../image/geometry.ts";
import { doubtsIn } from "./doubts.ts";
import type { ExamResult, Question } from "./exam-schema.ts";
import { toMarkdown } from "./markdown/spans.ts";

/** The file name of each figure that illustrates a question, in the questions' order. */
export function nameFigures(document: DocumentGraph, name: string): Map<DocumentNode<"figure">, string> {
  const figures = document.inReadingOrder("question").flatMap((question) => figuresOf(document, question));
  return new Map(figures.map((figure, at) => [figure, `${name}.figure-${at + 1}.png`]));
}

export function figuresOf(document: DocumentGraph, question: DocumentNode): DocumentNode<"figure">[] {
  const isAbove = (a: Box, b: Box) => Number(a[1] >= b[3]) - Number(b[1] >= a[3]);
  return document
    .sources(question, "illustrates", "figure")
    .sort((a, b) => a.page - b.page || isAbove(a.place, b.place) || a.place[0] - b.place[0]);
}

/** The JSON view of an exam's graph. */
export function examResult(document: DocumentGraph, figureFiles: Map<DocumentNode<"figure">, string>): ExamResult {
  const result: ExamResult = {
    version: 1,
    warnings: [...document.warnings],
    pages: document.nodes("page").map(({ page, box, rotation = 0 }, at) => {
      const turn = (90 * Math.round(rotation / 90)) % 360;
      return { ...(page > at + 1 && { page }), width: widthOf(box), height: heightOf(box), ...(turn > 0 && { turn }) };
    }),
    questions: [],
    passages: [],
    handwriting: document
      .nodes("writing")
      .filter((writing) => document.sources(writing, "contains", "question").length === 0)
      .map(handwritingOf),
  };
  for (const node of document.inReadingOrder("question", "passage")) {
    if (node.kind === "question") {
      const figures = figuresOf(document, node).map((figure) => ({
        page: figure.page,
        box: figure.box,
        file: figureFiles.get(figure) ?? "",
      }));
      result.questions.push(questionOf(document, node, figures));
    } else {
      const { role, spans, page, box, questions = [], isFurniture } = node;
      const before = result.questions.filter((question) => !isFurniture || question.page <= page).length;
      result.passages.push({
        role,
        text: toMarkdown(spans),
        before,
        questions,
        page,
        box,
        ...(isFurniture && { furniture: true }),
      });
    }
  }
  return result;
}

export function verdictOn(document: DocumentGraph, question: DocumentNode): NodeKinds["verdict"] {
  return (
    document.targets(question, "contains", "verdict").at(-1) ?? { status: "review", reasons: ["it was not checked"] }
  );
}

export const answersTo = (document: DocumentGraph, question: DocumentNode): DocumentNode<"writing">[] =>
  document.sources(question, "answers", "writing").sort((a, b) => a.page - b.page || (a.slot ?? 0) - (b.slot ?? 0));

/** One cross among ticks makes it wrong. */
function gradeOn(document: DocumentGraph, question: DocumentNode): Question["graded"] {
  const grades = document.targets(question, "contains", "grade").map(({ grade }) => grade);
  return grades.includes("wrong") ? "wrong" : (grades.at(0) ?? null);
}

function questionOf(document: DocumentGraph, node: DocumentNode<"question">, figures: Question["figures"]): Question {
  const { status, reasons, exactProbability = 0, doubtful = [] } = verdictOn(document, node);
  const printed = textFields(node.content, status);
  const ownFigures = figures.filter(({ page }) => page === node.page);
  return {
    number: node.number,
    type: node.type,
    status,
    reasons,
    exactProbability: rounded(exactProbability),
    doubts: doubtsIn(printed.text, node, doubtful),
    ...printed,
    figures,
    ...answerFields(document, node),
    graded: gradeOn(document, node),
    handwriting: document.targets(node, "contains", "writing").map(handwritingOf),
    page: node.page,
    box: unionOf([node.box, ...ownFigures.map(({ box }) => box)]),
    regions: regionsOf(document, node),
    confidence: rounded(node.confidence),
    marks: node.marks ?? null,
    printedAnswer: node.printedAnswer ? toMarkdown(node.printedAnswer) : null,
  };
}

/** An answer's confidence is half the sum of its readers', so from this it has more than one sure reader behind it. */
const SURE_ANSWER = 0.6;

function answerFields(document: DocumentGraph, question: DocumentNode<"question">) {
  const answers = answersTo(document, question).map(({ slot = 0, spans, confidence, isContested, page, box }) => {
    const status = confidence >= SURE_ANSWER && !isContested ? ("ok" as const) : ("review" as const);
    return { slot, text: toMarkdown(spans), status, page, box };
  });
  const lines = document
    .targets(question, "contains", "row")
    .flatMap((row) => document.targets(row, "contains", "line"));
  const slots = question.type === "multiple-choice" ? 1 : lines.flatMap((line) => line.slots ?? []).length;
  const isSure = answers.length >= slots && answers.every(({ status }) => status === "ok");
  const answer = answers.map(({ text }) => text).join("; ") || null;
  return { answer, answerStatus: answer === null ? null : isSure ? ("ok" as const) : ("review" as const), answers };
}

const handwritingOf = ({ page, box, spans, confidence }: DocumentNode<"writing">) => ({
  page,
  box,
  text: toMarkdown(spans),
  confidence: rounded(confidence),
});

const rounded = (confidence: number): number => Math.round(confidence * 1000) / 1000;

/** A question's text as Markdown. One that is refused has none. */
export function textFields(draft: QuestionText, status: Question["status"]) {
  const shown = status === "refused" ? { stem: [], options: [], parts: [] } : draft;
  const inMarkdown = ({ label, spans }: Labelled) => ({ label, text: toMarkdown(spans) });
  return {
    text: toMarkdown(printedSpans(shown)),
    stem: toMarkdown(shown.stem),
    options: shown.options.map(inMarkdown),
    parts: shown.parts.map(inMarkdown),
  };
}

function regionsOf(document: DocumentGraph, question: DocumentNode): Question["regions"] {
  const regions = new Map<DocumentNode | undefined, { page: number; box: Box }>();
  for (const row of document.targets(question, "contains", "row")) {
    const column = document.sources(row, "contains", "column").at(0);
    regions.set(column, { page: row.page, box: unionOf([row.box, regions.get(column)?.box ?? row.box]) });
  }
  return [...regions.values()];
}

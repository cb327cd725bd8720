// An exam as it is laid out for reading. Markdown and Word are both written from this, so that neither lacks anything.
import type { DocumentGraph } from "../document/graph.ts";
import type { DocumentNode } from "../document/nodes.ts";
import { printedSpans } from "../document/question-text.ts";
import { merged, type Spans, textSpans } from "../document/spans.ts";
import { parseMarkdown } from "../input/markdown.ts";
import { answersTo, figuresOf, verdictOn } from "./exam-result.ts";
import type { ExamResult, Question } from "./exam-schema.ts";

/** What is said beside the printed text. */
export interface Remark {
  label: string;
  spans: Spans;
}

export type PaperBlock =
  | { kind: "heading" | "note"; spans: Spans }
  /** Its figures are given by their file names. `room` is the lines to leave for working, on paper. */
  | { kind: "question"; spans: Spans; number: string | null; figures: string[]; remarks: Remark[]; room?: number };

export interface Paper {
  warnings: Remark[];
  blocks: PaperBlock[];
}

export function paperOf(document: DocumentGraph, figureFiles: Map<DocumentNode<"figure">, string>): Paper {
  const blocks = document.inReadingOrder("question", "passage").flatMap((node): PaperBlock | [] => {
    if (node.kind === "passage")
      return node.isFurniture || node.spans.length === 0 ? [] : { kind: node.role, spans: node.spans };
    const verdict = verdictOn(document, node);
    const answer =
      node.correctedAnswer ??
      answersTo(document, node).flatMap(({ spans }, at) => [...textSpans(at > 0 ? "; " : ""), ...spans]);
    return {
      kind: "question",
      spans: verdict.status === "refused" ? [] : printedSpans(node.content),
      number: node.number,
      figures: figuresOf(document, node).map((figure) => figureFiles.get(figure) ?? ""),
      remarks: remarksOn(answer.length > 0 ? merged(answer) : undefined, node.printedAnswer, verdict),
    };
  });
  return { warnings: document.warnings.map(warning), blocks };
}

/** For a result whose graph is not at hand: one that is replayed from a log, or stored in a job. */
export function paperOfResult({ questions, passages, warnings }: ExamResult): Paper {
  const typed = (markdown: string) => parseMarkdown(markdown, { source: "person" });
  const passagesBefore = (index: number) =>
    passages
      .filter(({ before, furniture, text }) => before === index && !furniture && text !== "")
      .map(({ role, text }) => ({ kind: role, spans: typed(text) }));
  const blocks = questions.flatMap((question, index): PaperBlock[] => [
    ...passagesBefore(index),
    {
      kind: "question",
      spans: typed(question.text),
      number: question.number,
      figures: question.figures.map(({ file }) => file),
      remarks: remarksOn(
        question.answer ? typed(question.answer) : undefined,
        question.printedAnswer ? typed(question.printedAnswer) : undefined,
        question,
      ),
    },
  ]);
  return { warnings: warnings.map(warning), blocks: [...blocks, ...passagesBefore(questions.length)] };
}

const oneLine = (text: string): Spans => textSpans(text.replace(/\p{Cc}/gu, " "));
const warning = (text: string): Remark => ({ label: "Warning", spans: oneLine(text) });

/** The pupil's answer, the printed one, and why the question is not `ok`. */
function remarksOn(
  answer: Spans | undefined,
  printed: Spans | undefined,
  { status, reasons }: Pick<Question, "status" | "reasons">,
): Remark[] {
  const doubt = { label: status === "refused" ? "Not read" : "Check", spans: oneLine(`${reasons.join("; ")}.`) };
  return [
    ...(answer ? [{ label: "Answer written", spans: answer }] : []),
    ...(printed ? [{ label: "Answer printed", spans: printed }] : []),
    ...(status === "ok" ? [] : [doubt]),
  ];
}

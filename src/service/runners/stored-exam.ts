// What a job has stored of an exam, with its corrections, as the exporters and the search take it.

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { DocumentGraph } from "../../document/graph.ts";
import { fromMarked } from "../../document/marked-text.ts";
import { spacedAtomsOf } from "../../document/spans.ts";
import { loadDocument } from "../../document/storage.ts";
import { correctQuestion } from "../../exam/corrections.ts";
import { type Entry, type TextRun, textIndex } from "../../exam/search/text-index.ts";
import { typedTextOf } from "../../export/corrected-question.ts";
import { figuresOf } from "../../export/exam-result.ts";
import type { ExamResult } from "../../export/exam-schema.ts";
import { type Paper, paperOf, paperOfResult } from "../../export/paper.ts";
import { parseMarkdown } from "../../input/markdown.ts";
import { GRAPH_FILE } from "../jobs/job-file.ts";

/** A job of the first release has no graph, but may have an index of its text. */
const INDEX_FILE = "text-index.json";

export interface StoredExam {
  folder: string;
  /** With its corrections. */
  result: ExamResult;
}

interface StoredIndex {
  runs: (Omit<TextRun, "entries"> & { pieces: (Omit<Entry, "spans"> & { text: string; confidence: number })[] })[];
}

async function graphOf({ folder, result }: StoredExam): Promise<DocumentGraph | undefined> {
  if (!existsSync(join(folder, GRAPH_FILE))) return undefined;
  const document = loadDocument(await readFile(join(folder, GRAPH_FILE)));
  const nodes = document.inReadingOrder("question");
  for (const [index, question] of result.questions.entries()) {
    if (question.corrected) correctQuestion(document, index, typedTextOf(question), question.number);
    nodes[index].number = question.number;
    if (question.answerCorrected)
      nodes[index].correctedAnswer = parseMarkdown(question.answer ?? "", { source: "person" });
  }
  return document;
}

export async function storedPaper(exam: StoredExam): Promise<Paper> {
  const document = await graphOf(exam);
  if (!document) return paperOfResult(exam.result);
  const files = exam.result.questions.flatMap(({ figures }) => figures.map(({ file }) => file));
  const figures = document.inReadingOrder("question").flatMap((question) => figuresOf(document, question));
  return paperOf(document, new Map(figures.map((figure, at) => [figure, files[at]])));
}

export async function storedIndex(exam: StoredExam): Promise<TextRun[]> {
  const document = await graphOf(exam);
  if (document) return textIndex(document);
  const path = join(exam.folder, INDEX_FILE);
  if (!existsSync(path)) return indexOfResult(exam.result);
  const { runs }: StoredIndex = JSON.parse(await readFile(path, "utf8"));
  return runs.map(({ pieces, ...run }) => ({
    ...run,
    entries: pieces.map(({ text, confidence, ...place }) => ({
      ...place,
      spans: fromMarked(text, { source: "glyphs", probability: confidence }),
    })),
  }));
}

/** All of a question's print has the question's box. */
function indexOfResult({ questions }: ExamResult): TextRun[] {
  return questions.flatMap(({ number, page, handwriting, ...question }) =>
    [question, ...handwriting].map(({ text, box, confidence }, at): TextRun => {
      const atoms = spacedAtomsOf(parseMarkdown(text, { source: "glyphs", probability: confidence }));
      const entries = atoms.map((spans) => ({ spans, page, line: 0, box }));
      return { ink: at === 0 ? "print" : "handwriting", question: number, entries };
    }),
  );
}

// What a job has stored of an exam, with its corrections, as the exporters and the search take it.

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { fromMarked } from "../../document/marked-text.ts";
import { spacedAtomsOf } from "../../document/spans.ts";
import { loadDocument } from "../../document/storage.ts";
import { type Entry, type TextRun, textIndex } from "../../exam/search/text-index.ts";
import type { EditedExam } from "../../export/edits.ts";
import type { ExamResult } from "../../export/exam-schema.ts";
import { type Paper, paperOf, paperOfResult } from "../../export/paper.ts";
import { parseMarkdown } from "../../input/markdown.ts";
import { GRAPH_FILE } from "../jobs/job-file.ts";
import { applyEdits } from "./edited-graph.ts";

/** A job of the first release has no graph, but may have an index of its text. */
const INDEX_FILE = "text-index.json";

export interface StoredExam extends Omit<EditedExam, "earlier"> {
  folder: string;
}

interface StoredIndex {
  runs: (Omit<TextRun, "entries"> & { pieces: (Omit<Entry, "spans"> & { text: string; confidence: number })[] })[];
}

async function graphOf(exam: StoredExam) {
  if (!existsSync(join(exam.folder, GRAPH_FILE))) return undefined;
  const document = loadDocument(await readFile(join(exam.folder, GRAPH_FILE)));
  return { document, figureFiles: applyEdits(document, exam) };
}

export async function storedPaper(exam: StoredExam): Promise<Paper> {
  const graph = await graphOf(exam);
  return graph ? paperOf(graph.document, graph.figureFiles) : paperOfResult(exam.result);
}

export async function storedIndex(exam: StoredExam): Promise<TextRun[]> {
  const graph = await graphOf(exam);
  if (graph) return textIndex(graph.document);
  const path = join(exam.folder, INDEX_FILE);
  // Such an index is of the questions as they were read.
  const isRearranged = exam.origins.some((from, at) => `${from}` !== `${at}`);
  if (isRearranged || !existsSync(path)) return indexOfResult(exam.result);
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

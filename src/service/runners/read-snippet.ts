import { InputError } from "../../base/errors.ts";
import { rowsOf } from "../../layout/graph-rows.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import { formulaSnippet, type Snippet } from "./snippet.ts";
import type { Inkgraph } from "../../engine/inkgraph.ts";
import type { ExamOptions } from "../../engine/read-exam.ts";
import { toMarkdown } from "../../export/markdown/spans.ts";
import { wordiness } from "../../exam/questions/notation.ts";

/** A row with this much running language is text, whatever else is in the picture. */
const WORDED = 6;

/** Reads a picture that may hold text or one formula, with whichever reader fits. */
export async function readSnippet(engine: Inkgraph, path: string, options: ExamOptions): Promise<Snippet> {
  const { document, result } = await engine.exam(path, options);
  const rows = printedRows(document);
  const rotation = Number(document.decisions.find(({ action }) => action === "rectified")?.rotation ?? 0);
  const lines = rows.map(({ text, box, confidence }) => ({ markdown: toMarkdown(text), box, confidence }));
  const printed = { size: result.pages[0], rotation, isHandwritten: false, lines };
  if (rows.some(({ text }) => wordiness(text) >= WORDED)) return printed;
  const formula = await engine.math(path, options).catch((error) => {
    // Too much ink for one formula: it is a page, whose print has been read.
    if (!(error instanceof InputError)) throw error;
  });
  if (!formula) return printed;
  return { ...formulaSnippet(formula.result), size: printed.size };
}

function printedRows(document: DocumentGraph) {
  return rowsOf(document).map(({ node, text }) => ({ ...node, text }));
}

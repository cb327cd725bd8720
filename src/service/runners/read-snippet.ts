import { InputError } from "../../base/errors.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import { plainOf } from "../../document/plain-text.ts";
import type { Inkgraph } from "../../engine/inkgraph.ts";
import type { ExamOptions } from "../../engine/read-exam.ts";
import { wordiness } from "../../exam/locale/index.ts";
import { toMarkdown } from "../../export/markdown/spans.ts";
import { rowsOf } from "../../layout/graph-rows.ts";
import { formulaSnippet, type Snippet } from "./snippet.ts";

/** A row with this much running language is text, whatever else is in the picture. */
const WORDED = 6;

/** Reads a picture that may hold text or one formula, with whichever reader fits. */
export async function readSnippet(engine: Inkgraph, path: string, options: ExamOptions): Promise<Snippet> {
  const { document, result } = await engine.exam(path, options);
  const rows = printedRows(document);
  const rotation = Number(document.decisions.find(({ action }) => action === "rectified")?.rotation ?? 0);
  const lines = rows.map(({ spans, box, confidence }) => ({ markdown: toMarkdown(spans), box, confidence }));
  const printed = { size: result.pages[0], rotation, isHandwritten: false, lines };
  if (rows.some((row) => wordiness(plainOf(row)) >= WORDED)) return printed;
  const formula = await engine.math(path, options).catch((error) => {
    // Too much ink for one formula: it is a page, whose print has been read.
    if (!(error instanceof InputError)) throw error;
  });
  if (!formula) return printed;
  return { ...formulaSnippet(formula.result), size: printed.size };
}

function printedRows(document: DocumentGraph) {
  return rowsOf(document).map(({ node, spans }) => ({ ...node, spans }));
}

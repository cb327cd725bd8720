import type { DocumentGraph } from "../document/graph.ts";
import { formulaSnippet, type Snippet } from "../document/snippet.ts";
import { InputError } from "../errors.ts";
import { toMarkdown } from "../exam/inline-markdown.ts";
import { wordiness } from "../exam/notation.ts";
import { joinTexts } from "../exam/row.ts";
import type { Inkgraph } from "../inkgraph.ts";
import type { RunOptions } from "../pipeline/run.ts";
import { sum } from "../stats.ts";

/** A row with this much running language is text, whatever else is in the picture. */
const WORDED = 6;
/** The print evidence, for each character, from which a formula counts as typeset. */
const TYPESET = 1;

/** Reads a picture that may hold print or a handwritten formula, with whichever reader fits. */
export async function readSnippet(engine: Inkgraph, path: string, options: RunOptions): Promise<Snippet> {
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
  const isTypeset =
    rows.length > 0 && rows.every(({ text, evidence }) => evidence >= TYPESET * text.replaceAll(" ", "").length);
  if (!formula || (isTypeset && formula.result.confidence < 0.9)) return printed;
  return { ...formulaSnippet(formula.result), size: printed.size };
}

function printedRows(document: DocumentGraph) {
  return document.nodes("row").map((row) => {
    const lines = document.targets(row, "contains", "line");
    return {
      ...row,
      text: joinTexts(lines.map(({ text }) => text)),
      evidence: sum(lines.map((line) => line.printEvidence)),
    };
  });
}

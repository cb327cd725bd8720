import { DocumentGraph, type GraphData } from "./graph.ts";
import { printedSpans } from "./question-text.ts";
import { symbolsIn } from "./spans.ts";

/** One graph of several files' graphs, with their pages numbered on. Those given are left as they were. */
export function mergeDocuments(documents: readonly DocumentGraph[]): DocumentGraph {
  const whole = new DocumentGraph();
  for (const document of documents) {
    const [pages, questions] = [whole.nodes("page").length, whole.nodes("question").length];
    whole.import(numberedOn(structuredClone(document.export()), pages, questions));
  }
  return whole;
}

function numberedOn(data: GraphData, pages: number, questions: number): GraphData {
  const symbols = data.nodes.flatMap((node) =>
    symbolsIn(node.kind === "question" ? printedSpans(node.content) : "spans" in node ? node.spans : []),
  );
  for (const item of [...data.nodes, ...new Set(symbols), ...data.decisions])
    if (typeof item.page === "number") item.page += pages;
  for (const decision of data.decisions) if (typeof decision.question === "number") decision.question += questions;
  return data;
}

import { existsSync } from "node:fs";
import { join } from "node:path";
import { LatexError, parseLatex } from "../../latex/parse.ts";
import type { Edge, Relation, SymbolTree } from "../../latex/tree.ts";
import { readJsonLines } from "./corpus.ts";

interface Question {
  stem: string;
  options?: string[] | null;
  solution?: string | null;
}

const AS_LIMIT: Partial<Record<Relation, Relation>> = { sub: "under", sup: "over" };
const [FEWEST_SYMBOLS, MOST_SYMBOLS] = [3, 28];

/** The formulas in a folder's `questions.jsonl.gz`, if it has one, that can be written with the known symbols. */
export function readPrintedFormulas(folder: string, isKnown: (label: string) => boolean): SymbolTree[] {
  const path = join(folder, "questions.jsonl.gz");
  if (!existsSync(path)) return [];
  const spans = readJsonLines<Question>(path)
    .flatMap(({ stem, options, solution }) => [stem, ...(options ?? []), solution ?? ""])
    .flatMap((text) => text.match(/\$[^$]+\$/g) ?? []);
  // Formulas that differ only in their digits would crowd out the rest. Words between two prices are no formula.
  const distinct = new Map(spans.map((latex) => [latex.replace(/[\s{}]/g, "").replace(/\d+/g, "0"), latex]));
  return [...distinct.values()]
    .filter((latex) => !/(?<![\\a-z])[a-z]{4}/.test(latex))
    .flatMap((latex) => treeOrNothing(latex.replace(/\\cdot\b/g, " ")))
    .filter(({ labels }) => labels.length >= FEWEST_SYMBOLS && labels.length <= MOST_SYMBOLS && labels.every(isKnown));
}

function treeOrNothing(latex: string): SymbolTree[] {
  try {
    const { labels, edges } = parseLatex(latex);
    // By hand, the scripts of a sum or a limit go above and below it.
    const written = ([parent, child, relation]: Edge): Edge => {
      const limit = ["\\sum", "\\lim"].includes(labels[parent]) ? AS_LIMIT[relation] : undefined;
      return [parent, child, limit ?? relation];
    };
    return [{ labels, edges: edges.map(written) }];
  } catch (error) {
    if (error instanceof LatexError) return [];
    throw error;
  }
}

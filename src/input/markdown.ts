// Text that a person or a model has typed, as spans.
import { paragraphs } from "../document/question-text.ts";
import { formulaSpan, merged, type Provenance, type Span, textSpans } from "../document/spans.ts";
import { blocksOf, type Run } from "./markdown-blocks.ts";

/** Just what the web page shows of Markdown: text with its marks, code, formulas and tables. Anything else stays plain text. */
export function parseMarkdown(markdown: string, provenance: Provenance, { hasMarks = true } = {}): Span[] {
  const blocks = blocksOf(markdown, { hasMarks }).map((block): Span[] =>
    "runs" in block
      ? spansOf(block.runs, provenance)
      : [{ kind: "table", rows: block.rows.map((cells) => cells.map((cell) => spansOf(cell, provenance))) }],
  );
  return paragraphs(blocks);
}

export function spansOf(runs: Run[], provenance: Provenance): Span[] {
  return merged(
    runs.flatMap((run) =>
      "latex" in run
        ? formulaSpan(run.latex, provenance)
        : textSpans(run.text, run.mark ? { ...provenance, mark: run.mark } : provenance),
    ),
  );
}

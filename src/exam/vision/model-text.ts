// Text on its way to a vision model, and back. Models keep to Markdown only loosely.

import { paragraphs } from "../../document/question-text.ts";
import { merged, OCCLUDED, occludedSpan, type Span, type Spans, textSpans } from "../../document/spans.ts";
import { spansOf } from "../../input/markdown.ts";
import { type Run, runsOf } from "../../input/markdown-blocks.ts";
import { splitAtBars } from "../../latex/delimiters.ts";

const BY_MODEL = { source: "vision" } as const;
const SYNTAX = { hasCode: true, hasTexBrackets: true };
/** Two or more lines between bars, with or without the rule under the first. */
const TABLE = /((?:^\|.*\|$\n?){2,})/m;
const RULE = /^[|\-: ]+$/;

/** Unescaped, so that the model can quote it. */
export function toModelText(spans: Spans): string {
  const texts = spans.map((span) => {
    if (span.kind === "formula") return `$${span.latex}$`;
    if (span.kind !== "table") return span.symbols.map(({ text }) => text).join("");
    return `\n${span.rows.map((cells) => `| ${cells.map(toModelText).join(" | ")} |`).join("\n")}\n`;
  });
  return texts.join("");
}

export function fromModelText(text: string): Span[] {
  // Splitting on a captured pattern leaves what it captures at the odd places.
  const parts = text.replace(/[^\P{Cc}\n]/gu, " ").split(TABLE);
  if (parts.length === 1) return inline(parts[0]);
  return paragraphs(
    parts.map((part, at) => (at % 2 === 1 ? [table(part)] : inline(part.trim()))).filter((spans) => spans.length > 0),
  );
}

function inline(text: string): Span[] {
  const spansOfRun = (run: Run): Span[] =>
    "latex" in run
      ? spansOf([{ latex: run.latex.replace(/\s+/g, " ") }], BY_MODEL)
      : run.text
          .split(OCCLUDED)
          .flatMap((part, at) => [...(at > 0 ? [occludedSpan(BY_MODEL)] : []), ...textSpans(part, BY_MODEL)]);
  return merged(runsOf(text, SYNTAX).flatMap(spansOfRun));
}

function table(text: string): Span {
  const rows = text
    .trim()
    .split("\n")
    .filter((row) => !RULE.test(row));
  return {
    kind: "table",
    rows: rows.map((row) => splitAtBars(row.slice(1, -1), SYNTAX).map((cell) => inline(cell.trim()))),
  };
}

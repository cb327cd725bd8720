import { toMarkdown } from "./spans.ts";
import { markLatex, markTable } from "../../exam/questions/notation.ts";
import { blocksOf, type Run } from "../../input/markdown-blocks.ts";

/** For the characters that mark formulas and tables in a line's text, others that look like them. */
const LOOK_ALIKES: Record<string, string> = { "⟦": "〚", "⟧": "〛", "⟬": "〘", "⟭": "〙", "␞": " ", "␟": " " };

const unmarked = (text: string): string => text.replace(/[⟦⟧⟬⟭␞␟]/g, (mark) => LOOK_ALIKES[mark]);

/** Runs in the notation of a line's text. */
export function markRuns(runs: Run[]): string {
  return runs.map((run) => ("latex" in run ? markLatex(unmarked(run.latex)) : unmarked(run.text))).join("");
}

/** Markdown from anywhere, written anew with just what the web page shows of it: text, formulas and tables. */
export function rewriteMarkdown(markdown: string, options?: { isPortable: boolean }): string {
  const lines = blocksOf(markdown).map((block) =>
    "runs" in block ? markRuns(block.runs) : markTable(block.rows.map((cells) => cells.map(markRuns))),
  );
  return toMarkdown(lines.join("\n"), options);
}

// What a result's Markdown means. The web page, the Markdown file and Word all read it here, and so they agree.
// It may be a person's correction, so no pattern here may take more than linear time.
import { macroIn } from "../latex/macros.ts";

/** A stretch of a paragraph: plain text, or a formula's LaTeX. */
export type Run = { text: string } | { latex: string };

/** A paragraph, or a table's rows of cells. */
export type Block = { runs: Run[] } | { rows: Run[][][] };

const ESCAPED_SIGN = /\\(?<sign>[!-/:-@[-`{-~])/;
const CODE = /`(?<code>[^`]+)`/;
const DISPLAY_FORMULA = /\$\$(?<display>(?:\\.|[^$\\])+)\$\$/;
/** As in Pandoc, a $ before a digit starts a price and closes no formula. */
const INLINE_FORMULA = /\$(?<inline>(?:\\.|[^$\\])+)\$(?!\d)/;
const PLAIN = /[^\\`$]+|./;
const TOKEN = [ESCAPED_SIGN, CODE, DISPLAY_FORMULA, INLINE_FORMULA, PLAIN].map(({ source }) => source).join("|");

/** Word's limit. */
const MAX_COLUMNS = 63;

/** The lines of a text, without the white space around them. */
export const linesOf = (text: string): string[] => text.split(/\r\n?|\n/).map((line) => line.trim());

/** With a space for each control character, and for all else that XML cannot hold. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");

/** Takes apart the Markdown of a result: paragraphs and tables of escaped text and formulas. Anything else stays plain text. */
export function blocksOf(markdown: string): Block[] {
  const lines = linesOf(markdown).map((line) => printable(line).trim());
  const blocks: Block[] = [];
  for (let at = 0; at < lines.length; at++) {
    if (isRow(lines[at]) && isRow(lines[at + 1]) && /^[-:| ]+$/.test(lines[at + 1])) {
      const rows = [lines[at++]];
      while (isRow(lines[at + 1])) rows.push(lines[++at]);
      blocks.push({ rows: rows.map((row) => cellsOf(row).map((cell) => runsOf(cell.trim()))) });
    } else if (lines[at]) {
      blocks.push({ runs: runsOf(lines[at]) });
    }
  }
  return blocks;
}

const cellsOf = (row: string): string[] => row.slice(1, -1).split(/(?<!\\)\|/);

const isRow = (line = ""): boolean => /^\|.*(?<!\\)\|$/.test(line) && cellsOf(line).length <= MAX_COLUMNS;

export function runsOf(paragraph: string): Run[] {
  const runs: Run[] = [];
  const addText = (text: string) => {
    const last = runs.at(-1);
    if (last && "text" in last) last.text += text;
    else runs.push({ text });
  };
  const tokens = new RegExp(TOKEN, "gsu");
  for (let token = tokens.exec(paragraph); token; token = tokens.exec(paragraph)) {
    const { sign, code, display, inline } = token.groups ?? {};
    const latex = display ?? inline;
    if (inline !== undefined && isProse(inline)) {
      // The second $ may yet open a formula.
      tokens.lastIndex = token.index + 1;
      addText("$");
    } else if (latex?.trim() && !macroIn(latex)) runs.push({ latex: trimLatex(latex) });
    else addText(sign ?? code ?? token[0]);
  }
  return runs;
}

/** Whether two $ signs hold words, as in `$5 for $x$`. Spaces alone do not show it: people also type `$ x^2 $`. */
function isProse(between: string): boolean {
  if (between === between.trim()) return false;
  if (/^\d/.test(between)) return true;
  return !/\\[a-zA-Z]|[\^{=]/.test(between) && /[a-z]{2}\s|\p{Script=Han}|[,.;]\s$/u.test(between);
}

/** A last `\ ` keeps its space: the backslash alone would be an error. */
function trimLatex(latex: string): string {
  const trimmed = latex.trim();
  return trimmed.replaceAll("\\\\", "").endsWith("\\") ? `${trimmed} {}` : trimmed;
}

// What a result's Markdown means. The web page and the service both read it here, and so they agree.
// It may be a person's correction, so no pattern here may take more than linear time.

import type { Syntax } from "../latex/delimiters.ts";
import { splitFormulas } from "../latex/delimiters.ts";
import { macroIn } from "../latex/macros.ts";

/** A stretch of a paragraph: plain text, or a formula's LaTeX. */
export type Run = { text: string } | { latex: string };

/** A paragraph, or a table's rows of cells. */
export type Block = { runs: Run[] } | { rows: Run[][][] };

const ESCAPE_OR_CODE = /\\([!-/:-@[-`{-~])|`([^`]+)`/g;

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

/** A formula that defines macros stays text: it could grow without end as it is typeset. */
export function runsOf(paragraph: string, syntax: Syntax = { hasCode: true }): Run[] {
  return splitFormulas(paragraph, syntax).map(({ source, latex }) => {
    if (latex !== undefined) return macroIn(latex) ? { text: source } : { latex };
    return { text: source.replace(ESCAPE_OR_CODE, (_, sign, code) => sign ?? code) };
  });
}

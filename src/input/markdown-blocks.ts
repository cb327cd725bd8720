// What a result's Markdown means. The web page and the service both read it here, and so they agree.
// It may be a person's correction, so no pattern here may take more than linear time.

import type { Mark } from "../document/spans.ts";
import type { Syntax } from "../latex/delimiters.ts";
import { splitFormulas } from "../latex/delimiters.ts";
import { macroIn } from "../latex/macros.ts";

/** A stretch of a paragraph: plain text, or a formula's LaTeX. */
export type Run = { text: string; mark?: Mark } | { latex: string };

/** A paragraph, or a table's rows of cells. */
export type Block = { runs: Run[] } | { rows: Run[][][] };

const ESCAPE_OR_CODE = /\\([!-/:-@[-`{-~])|`([^`]+)`/g;
/** Marked text starts and ends with a letter or a digit, as ours does, and is short enough to keep the search linear. */
const MARKED = /[\p{L}\d](?:(?:\\.|[^\\*~`]){0,400}[\p{L}\d])?/u.source;
const ESCAPE_OR_MARK = new RegExp(
  String.raw`\\.|${"`([^`]+)`"}|(?<!\d)\*\*(${MARKED})\*\*(?!\d)|~~(${MARKED})~~`,
  "gu",
);
const FENCE = /^`{3,}$/;

/** Word's limit. */
const MAX_COLUMNS = 63;

/** The lines of a text, without the white space around them. */
export const linesOf = (text: string): string[] => text.split(/\r\n?|\n/).map((line) => line.trim());

/** With a space for each control character, and for all else that XML cannot hold. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");

/** Takes apart the Markdown of a result: paragraphs and tables of escaped text and formulas. Anything else stays plain text,
 * and so do listings, underlines and strikes unless it `hasMarks`. */
export function blocksOf(markdown: string, { hasMarks = true } = {}): Block[] {
  const runsIn = (text: string) => runsOf(text, { hasCode: true }, hasMarks);
  const lines = linesOf(markdown).map((line) => printable(line).trim());
  const blocks: Block[] = [];
  const indented = markdown.split(/\r\n?|\n/);
  for (let at = 0; at < lines.length; at++) {
    if (hasMarks && FENCE.test(lines[at])) {
      for (const fence = lines[at++]; at < lines.length && lines[at] !== fence; at++)
        if (lines[at]) blocks.push({ runs: [{ text: printable(indented[at]).trimEnd(), mark: "code" }] });
    } else if (isRow(lines[at]) && isRow(lines[at + 1]) && /^[-:| ]+$/.test(lines[at + 1])) {
      const rows = [lines[at++]];
      while (isRow(lines[at + 1])) rows.push(lines[++at]);
      blocks.push({ rows: rows.map((row) => cellsOf(row).map((cell) => runsIn(cell.trim()))) });
    } else if (lines[at]) {
      blocks.push({ runs: runsIn(lines[at]) });
    }
  }
  return blocks;
}

const cellsOf = (row: string): string[] => row.slice(1, -1).split(/(?<!\\)\|/);

const isRow = (line = ""): boolean => /^\|.*(?<!\\)\|$/.test(line) && cellsOf(line).length <= MAX_COLUMNS;

/** A formula that defines macros stays text: it could grow without end as it is typeset. */
export function runsOf(paragraph: string, syntax: Syntax = { hasCode: true }, hasMarks = false): Run[] {
  return splitFormulas(paragraph, syntax).flatMap(({ source, latex }): Run | Run[] => {
    if (latex !== undefined) return macroIn(latex) ? { text: source } : { latex };
    return hasMarks ? markedRunsOf(source) : { text: plain(source) };
  });
}

const plain = (text: string): string => text.replace(ESCAPE_OR_CODE, (_, sign, code) => sign ?? code);

function markedRunsOf(source: string): Run[] {
  const runs: Run[] = [];
  let end = 0;
  for (const { 0: whole, 2: stressed, 3: struck, index } of source.matchAll(ESCAPE_OR_MARK)) {
    if (!(stressed ?? struck)) continue;
    const mark = stressed ? "underline" : "strike";
    runs.push({ text: plain(source.slice(end, index)) }, { text: plain(stressed ?? struck), mark });
    end = index + whole.length;
  }
  return [...runs, { text: plain(source.slice(end)) }].filter((run) => "text" in run && run.text !== "");
}

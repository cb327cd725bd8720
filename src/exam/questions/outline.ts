import { joinLines } from "../../document/join.ts";
import { plainOf, plainText } from "../../document/plain-text.ts";
import { isHeading, taskHeadingOf } from "../../layout/labels.ts";
import { type Row, SHORT_ROW } from "../../layout/row.ts";
import { says, wordiness } from "../locale/index.ts";
import { headingRows } from "./non-questions.ts";
import { splitOptions } from "./options.ts";
import { findStarts } from "./starts.ts";

/** A run of rows that is one thing. */
export interface Block<R extends Row = Row> {
  kind: "question" | "heading" | "note";
  rows: R[];
  /** A question's, unless neither the page nor its neighbours give one. */
  number?: string;
  isInferred?: boolean;
  /** How much of the first row's plain text the number takes up. */
  numberLength?: number;
}

/** A question mark, a blank or empty brackets. */
const ASKS = /[?？]|____|[(（]\s*[)）]/;
/** In Chinese characters: less language than this asks nothing. */
const SHORTEST_QUESTION = 3;

/** Cuts a document's rows, in reading order, into questions, headings and notes. A question may run over columns and pages. */
export function outlineOf<R extends Row>(rows: readonly R[]): Block<R>[] {
  const starts = findStarts(rows);
  const headings = headingRows(rows);
  const blocks: Block<R>[] = [];
  for (const row of rows) {
    const [start, last] = [starts.get(row), blocks.at(-1)];
    if (start) blocks.push({ kind: "question", rows: [row], ...start, number: String(start.number) });
    else if (isHeading(plainOf(row))) blocks.push({ kind: "heading", rows: [row] });
    else if (last && (last.kind === "heading" ? headings.has(row) : last.kind === "note" || !isTitle(row)))
      last.rows.push(row);
    else blocks.push({ kind: "note", rows: [row] });
  }
  return withUnnumberedQuestions(blocks);
}

/** A centred line at the top of a column or page, naming an exam. */
function isTitle(row: Row): boolean {
  return row.linePitch === Infinity && Math.min(row.indent, row.rightIndent) > SHORT_ROW && says("title", plainOf(row));
}

/** A workbook's task under a heading, and a photo of a lone question, have no number of the usual kind. */
function withUnnumberedQuestions<R extends Row>(blocks: Block<R>[]): Block<R>[] {
  const hasNumbers = blocks.some(({ kind }) => kind === "question");
  const result: Block<R>[] = [];
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at];
    const body = block.kind === "heading" && blocks[at + 1]?.kind === "note" ? blocks[at + 1].rows : [];
    const next = blocks[at + (body.length > 0 ? 2 : 1)];
    const rows = [...block.rows, ...body];
    const task = block.kind === "heading" && next?.kind !== "question" ? taskHeadingOf(plainOf(rows[0])) : undefined;
    if (task && (body.length > 0 || !hasNumbers)) {
      result.push({ kind: "question", rows, number: task.number, numberLength: task.length });
      at += Math.sign(body.length);
    } else result.push(block.kind === "note" && !hasNumbers && asks(rows) ? { ...block, kind: "question" } : block);
  }
  return result;
}

function asks(rows: readonly Row[]): boolean {
  const text = plainText(joinLines(rows.map(({ spans }) => spans)));
  const isAsking = ASKS.test(text) || says("asks", text) || says("marks", text) || splitOptions(rows) !== undefined;
  return wordiness(text) >= SHORTEST_QUESTION && isAsking;
}

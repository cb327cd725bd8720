import { ASKS, isHeading, MARKS, taskHeadingOf } from "../../layout/labels.ts";
import { headingRows } from "./non-questions.ts";
import { wordiness } from "./notation.ts";
import { splitOptions } from "./options.ts";
import { joinTexts, type Row } from "../../layout/row.ts";
import { findStarts } from "./starts.ts";

/** A run of rows that is one thing. */
export interface Block<R extends Row = Row> {
  kind: "question" | "heading" | "note";
  rows: R[];
  /** A question's, unless neither the page nor its neighbours give one. */
  number?: string;
  isInferred?: boolean;
  /** The first row's text, less a question's number. */
  firstText: string;
}

/** Cuts a document's rows, in reading order, into questions, headings and notes. A question may run over columns and pages. */
export function outlineOf<R extends Row>(rows: readonly R[]): Block<R>[] {
  const starts = findStarts(rows);
  const headings = headingRows(rows);
  const blocks: Block<R>[] = [];
  for (const row of rows) {
    const [start, last] = [starts.get(row), blocks.at(-1)];
    if (start) {
      blocks.push({
        kind: "question",
        rows: [row],
        number: String(start.number),
        isInferred: start.isInferred,
        firstText: start.text,
      });
    } else if (isHeading(row.text)) {
      blocks.push({ kind: "heading", rows: [row], firstText: row.text });
    } else if (last && (last.kind === "heading" ? headings.has(row) : last.kind === "note" || !isTitle(row))) {
      last.rows.push(row);
    } else {
      blocks.push({ kind: "note", rows: [row], firstText: row.text });
    }
  }
  return withUnnumberedQuestions(blocks);
}

/** A centred line at the top of a column or page, naming an exam. */
function isTitle({ text, linePitch, indent, rightIndent }: Row): boolean {
  return (
    linePitch === Infinity &&
    indent > 3 &&
    rightIndent > 3 &&
    /试[卷题]|考试|测试|联考|月考|\b(?:exam(?:ination)?|quiz|test|university|school)\b/i.test(text)
  );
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
    const text = joinTexts(rows.map((row) => row.text));
    const task = block.kind === "heading" && next?.kind !== "question" ? taskHeadingOf(block.firstText) : undefined;
    if (task && (body.length > 0 || !hasNumbers)) {
      result.push({ kind: "question", rows, number: task.number, firstText: task.rest });
      at += Math.sign(body.length);
    } else if (
      block.kind === "note" &&
      !hasNumbers &&
      wordiness(text) >= 3 &&
      (ASKS.test(text) || MARKS.test(text) || splitOptions(rows))
    ) {
      result.push({ ...block, kind: "question" });
    } else {
      result.push(block);
    }
  }
  return result;
}

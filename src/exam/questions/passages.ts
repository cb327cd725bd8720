import { runsOf } from "../../base/lists.ts";
import { joinLines } from "../../document/join.ts";
import { plainOf } from "../../document/plain-text.ts";
import { paragraphs } from "../../document/question-text.ts";
import type { Span } from "../../document/spans.ts";
import { enumeratorsOf } from "../../layout/enumerators.ts";
import { type Row, SHORT_ROW } from "../../layout/row.ts";
import type { Block } from "./outline.ts";

/** `21-25`, `21～25` or `21 to 25`. */
const RANGE = /(?<![\d.])(\d{1,3})\s?(?:[-–~～至、,，]|to|and|à|bis|a)\s?(\d{1,3})(?![\d.]\d)/g;

/** In text heights: a row that is set further in is a title, and no paragraph's first line. */
const CENTRED = 5;

/** Rows outside any question, joined into their paragraphs. */
export function textOfRows(rows: readonly Row[]): Span[] {
  const isListed = (row: Row) => enumeratorsOf(plainOf(row)).some(({ form }) => /[.)]$/.test(form));
  const goesOn = (above: Row, row: Row) => above.rightIndent <= SHORT_ROW && above.indent < CENTRED && !isListed(row);
  return paragraphs(runsOf(rows, goesOn).map((run) => joinLines(run.map(({ spans }) => spans))));
}

/** The numbers of the questions that share a block: those that it names, or else all up to the next passage or heading. */
export function questionsSharing(blocks: readonly Block[], at: number): string[] {
  if (blocks[at].kind !== "passage") return [];
  const later = blocks.slice(at + 1);
  const first = later.findIndex(({ kind }) => kind === "question");
  const end = later.findIndex(({ kind }, index) => index > first && (kind === "passage" || kind === "heading"));
  const numbers = later.slice(0, end < 0 ? undefined : end).flatMap(({ start }) => start?.number ?? []);
  const named = [...blocks[at].rows.map(plainOf).join(" ").matchAll(RANGE)].find(
    ([, from, to]) => from === numbers[0] && numbers.includes(to),
  );
  return named ? numbers.slice(0, numbers.indexOf(named[2]) + 1) : numbers;
}

// Rows that carry a number, or open a block, and yet start no question.
import { plainOf } from "../../document/plain-text.ts";
import { isHeading, type PrintedNumber, printedNumberOf } from "../../layout/labels.ts";
import type { Row } from "../../layout/row.ts";
import { says } from "../locale/index.ts";

/** In text heights: a heading may run on if it ends this near the margin, into a row no further down than this. */
const [NEAR_MARGIN, NEXT_LINE] = [5, 3.5];
/**
 * The share of a list's items that must speak of sitting the exam. The last list is far more likely the questions
 * themselves, even under a heading of instructions.
 */
const LEAST_SHARES = { announced: 0.1, unannounced: 0.5, lastAnnounced: 0.5, last: 0.75 };
/** In text heights: a list that is set further in than this belongs to the item above it. */
const NESTED_INDENT = 0.9;
/** An inner list's number may be this far past the last, since one may be unread. */
const LONGEST_STEP = 2;

/** Each heading's first row, and the rows that it runs on into. */
export function headingRows(rows: readonly Row[]): Set<Row> {
  const headings = new Set<Row>();
  rows.forEach((row, at) => {
    const [above, text] = [rows[at - 1], plainOf(row)];
    const isBelowHeading = headings.has(above) && above.rightIndent < NEAR_MARGIN && row.linePitch < NEXT_LINE;
    if (isHeading(text) || (isBelowHeading && !printedNumberOf(text) && says("headingGoesOn", text))) headings.add(row);
  });
  return headings;
}

/** A run of rising numbers, with the rows of each item. */
interface List {
  items: Row[][];
  /** Whether a heading calls it instructions. */
  isAnnounced: boolean;
}

function listsOf(rows: readonly Row[]): List[] {
  const lists: List[] = [{ items: [], isAnnounced: false }];
  let last = 0;
  for (const row of rows) {
    const text = plainOf(row);
    const number = printedNumberOf(text);
    const startsAgain = number !== undefined && last > 0 && (number.value <= last || number.style === "word");
    if (startsAgain || isHeading(text)) {
      lists.push({ items: [], isAnnounced: says("instructionsHeading", text) });
      last = 0;
    }
    const { items } = lists[lists.length - 1];
    if (number) items.push([row]);
    else items.at(-1)?.push(row);
    last = number?.value ?? last;
  }
  return lists.filter(({ items }) => items.length > 0);
}

/** Numbered lists that tell candidates how to sit the exam. */
export function instructionRows(rows: readonly Row[]): Row[] {
  const lists = listsOf(rows);
  return lists.flatMap(({ items, isAnnounced }, at) => {
    const isLast = at === lists.length - 1;
    if (isLast && items.length < 2) return [];
    const share = items.filter((item) => item.some((row) => says("instructions", plainOf(row)))).length / items.length;
    const kind = isLast ? (isAnnounced ? "lastAnnounced" : "last") : isAnnounced ? "announced" : "unannounced";
    return share >= LEAST_SHARES[kind] ? items.flat() : [];
  });
}

/** Numbered lists inside a question: they start at 1, and are set further in or in another style. */
export function nestedRows(rows: readonly Row[]): Row[] {
  const nested: Row[] = [];
  let outer: { row: Row; number: PrintedNumber } | undefined;
  let inner = 0;
  for (const row of rows) {
    if (isHeading(plainOf(row))) [outer, inner] = [undefined, 0];
    const number = printedNumberOf(plainOf(row));
    if (!number || number.style === "bare") continue;
    const isSetApart =
      outer !== undefined &&
      number.style !== "word" &&
      (row.indent > outer.row.indent + NESTED_INDENT || number.style !== outer.number.style);
    const highest = inner > 0 ? inner + LONGEST_STEP : Math.min(LONGEST_STEP, outer?.number.value ?? 0);
    if (isSetApart && number.value <= highest) {
      nested.push(row);
      inner = number.value;
    } else {
      [outer, inner] = [{ row, number }, 0];
    }
  }
  return nested;
}

// Rows that carry a number, or open a block, and yet start no question.
import { INSTRUCTION_WORDS, isHeading, isInstructionsHeading, type PrintedNumber, printedNumberOf } from "../../layout/labels.ts";
import type { Row } from "../../layout/row.ts";

/** Each heading's first row, and the rows that it runs on into. */
export function headingRows(rows: readonly Row[]): Set<Row> {
  const headings = new Set<Row>();
  rows.forEach((row, at) => {
    const above = rows[at - 1];
    const runsOn = headings.has(above) && above.rightIndent < 5 && row.linePitch < 3.5 && !printedNumberOf(row.text);
    if (isHeading(row.text) || (runsOn && /小题|答案|得.{1,3}分|要求|步骤|选项|答题卡/.test(row.text)))
      headings.add(row);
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
    const number = printedNumberOf(row.text);
    const startsAgain = number !== undefined && last > 0 && (number.value <= last || number.style === "word");
    if (startsAgain || isHeading(row.text)) {
      lists.push({ items: [], isAnnounced: isInstructionsHeading(row.text) });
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
    const share = items.filter((item) => item.some(({ text }) => INSTRUCTION_WORDS.test(text))).length / items.length;
    // The last list is far more likely the questions themselves, even under a heading of instructions.
    const isLast = at === lists.length - 1;
    const needed = isLast ? (items.length < 2 ? Infinity : isAnnounced ? 0.5 : 0.75) : isAnnounced ? 0.1 : 0.5;
    return share >= needed ? items.flat() : [];
  });
}

/** Numbered lists inside a question: they start at 1, and are set further in or in another style. */
export function nestedRows(rows: readonly Row[]): Row[] {
  const nested: Row[] = [];
  let outer: { row: Row; number: PrintedNumber } | undefined;
  let inner = 0;
  for (const row of rows) {
    if (isHeading(row.text)) [outer, inner] = [undefined, 0];
    const number = printedNumberOf(row.text);
    if (!number || number.style === "bare") continue;
    const isSetApart =
      outer !== undefined &&
      number.style !== "word" &&
      (row.indent > outer.row.indent + 0.9 || number.style !== outer.number.style);
    if (isSetApart && (inner > 0 ? number.value <= inner + 2 : number.value <= Math.min(2, outer?.number.value ?? 0))) {
      nested.push(row);
      inner = number.value;
    } else {
      [outer, inner] = [{ row, number }, 0];
    }
  }
  return nested;
}

// An answer key, as a spreadsheet saves it or a teacher types it: a question's number and its answer on each row.
import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../base/errors.ts";
import { maxBy } from "../base/stats.ts";
import { decodeText } from "./text.ts";

export interface KeyEntry {
  number: string;
  answer: string;
  /** What a right answer is worth, if the key says. */
  marks?: number;
}

const DELIMITERS = ["\t", ";", ",", "，", "；"];
/** `3`, `3.`, `(3)`, `Q3`, `Question 3:`, `第3题`, `1.2`, `IV` or `三`. */
const NUMBER = String.raw`(?:(?:Q(?:uestion)?|No|#|第)\.?\s*)?\(?(\d{1,3}(?:[.-]\d{1,2})*?|[IVX]{1,5}|[一二三四五六七八九十]{1,3})(?:\.0)?`;
const NUMBER_CELL = new RegExp(String.raw`^${NUMBER}\s*题?[.):、]?$`, "i");
/** A row with no delimiter: `3. B` or `3 B`. */
const TYPED_ROW = new RegExp(String.raw`^(${NUMBER}(?:题[.:、]?|[):、]|\.(?!\d)|(?=\s)))\s*(?<answer>\S.*)$`, "i");
/** `2`, `1,5`, `2 marks` or `2分`. */
const MARKS = /^\+?(\d*[.,]?\d+(?:e[-+]?\d+)?)\s*(?:marks?|points?|pts?|分)?$/i;
const HEADINGS = {
  number: /^(?:q|no\.?|nr\.?|#|number|question.*|题号|题目|序号)$/i,
  answer: /answer|key|solution|答案/i,
  marks: /^(?:marks?|points?|score|分值|分数|分)$/i,
};

/** Throws an `InputError` if no row holds a number and an answer. `problems` name the rows that were passed over. */
export function parseKey(bytes: Uint8Array): { entries: KeyEntry[]; problems: string[] } {
  if (Buffer.from(bytes.subarray(0, 4)).toString("latin1") === "PK\x03\x04")
    throw new InputError("unsupported-format", "the key is a workbook; save it as CSV");
  const lines = decodeText(bytes, "gbk")
    .replaceAll("\0", "")
    .split(/\r\n?|\n/);
  const tables = DELIMITERS.map((delimiter) => ({ delimiter, table: lines.map((line) => cellsOf(line, delimiter)) }));
  const countOf = (table: string[][], isCounted: (cells: string[]) => unknown) =>
    table.filter((cells) => cells.length > 1 && isCounted(cells)).length;
  // The delimiter that ends a number soonest: a later one may be inside an answer.
  const { delimiter, table } =
    maxBy(
      tables,
      (one) =>
        countOf(one.table, (cells) => cells.some((cell) => numberIn(cell))) +
        countOf(one.table, ([cell]) => numberIn(cell)),
    ) ?? tables[0];
  const { headerAt, numberAt, answerAt, marksAt, isAnswerLast } = columnsOf(table);

  const [entries, problems] = [[] as KeyEntry[], [] as string[]];
  table.forEach((cells, at) => {
    const typed =
      numberIn(cells[numberAt]) && cells.length > 1 ? undefined : TYPED_ROW.exec(lines[at].normalize("NFKC").trim());
    const number = numberIn(typed?.[1] ?? cells[numberAt]);
    // An answer that holds the delimiter, and was not quoted, runs on to the row's end.
    const own = isAnswerLast ? cells.slice(answerAt) : [cells[answerAt]];
    const answer = typed?.groups?.answer ?? own.filter(Boolean).join(delimiter);
    const marks = Number(MARKS.exec(cells[marksAt]?.normalize("NFKC") ?? "")?.[1].replace(",", "."));
    if (number && cells[marksAt] && !(marks >= 0))
      problems.push(`the key's marks for question ${number} are "${cells[marksAt]}", which is no number`);
    if (number && answer)
      entries.push({ number, answer: answer.replace(/^'(?=[-+=])/, ""), ...(marks >= 0 && { marks }) });
    else if (number) problems.push(`the key has no answer for question ${number}`);
    else if ((entries.length > 0 || (headerAt >= 0 && at > headerAt)) && /[\p{L}\d]/u.test(lines[at]))
      problems.push(`line ${at + 1} of the key has no question's number`);
  });
  if (entries.length === 0)
    throw new InputError("unreadable", "the key has no row with a question's number and its answer");
  return { entries, problems };
}

/** By the header if there is one. Else the first number has its answer right after it. */
function columnsOf(table: string[][]) {
  const first = table.findIndex((cells) => cells.length > 1 && cells.some((cell) => numberIn(cell)));
  const placesIn = (cells: string[]) =>
    Object.values(HEADINGS).map((heading) => cells.findIndex((cell) => heading.test(cell)));
  const above = table.slice(0, Math.max(0, first)).map((cells) => (cells.filter(Boolean).length > 1 ? cells : []));
  const headerAt = above.findLastIndex((cells) => placesIn(cells).some((place) => place >= 0));
  const header = above[headerAt] ?? above.findLast((cells) => cells.length > 0) ?? [];
  const [number, answer, marksAt] = placesIn(header);
  // In `2) 0,5`, the 5 is no question's number.
  const firstNumber = table[first]?.findIndex((cell) => numberIn(cell) || TYPED_ROW.test(cell)) ?? 0;
  const numberAt = number >= 0 ? number : Math.max(0, firstNumber);
  const answerAt = answer >= 0 && answer !== numberAt ? answer : numberAt + 1;
  return { headerAt, numberAt, answerAt, marksAt, isAnswerLast: answerAt >= header.findLastIndex(Boolean) };
}

function numberIn(cell = ""): string | undefined {
  // A spreadsheet may save 3 as 3.00E+00.
  const plain = /^\d\.?\d*e\+?\d+$/i.test(cell) ? String(Number(cell)) : cell.normalize("NFKC");
  return NUMBER_CELL.exec(plain)?.[1]
    .replace(/^0+(?=\d)/, "")
    .toUpperCase();
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return parse(line, { delimiter, trim: true, relax_quotes: true })[0] ?? [];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return line.split(delimiter).map((cell) => cell.trim());
  }
}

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
const HEADINGS = {
  number: /^(?:q|no\.?|nr\.?|#|number|question.*|题号|题目|序号)$/i,
  answer: /answer|key|solution|答案/i,
  marks: /^(?:marks?|points?|score|分值|分数|分)$/i,
};

/** Throws an `InputError` if no row holds a number and an answer. `problems` name the rows that were passed over. */
export function parseKey(bytes: Uint8Array): { entries: KeyEntry[]; problems: string[] } {
  if (Buffer.from(bytes.subarray(0, 4)).toString("latin1") === "PK\x03\x04")
    throw new InputError("unsupported-format", "the key is a workbook; save it as CSV");
  const lines = decodeText(bytes, "gbk").split(/\r\n?|\n/);
  const tableOf = (delimiter: string) => lines.map((line) => cellsOf(line, delimiter));
  const isEntry = (cells: string[]) => cells.length > 1 && cells.slice(0, -1).some((cell) => numberIn(cell));
  // The delimiter that ends a number soonest: a later one may be inside an answer.
  const delimiter =
    maxBy(
      DELIMITERS,
      (one) =>
        tableOf(one).filter((cells) => isEntry(cells)).length +
        tableOf(one).filter((cells) => cells.length > 1 && numberIn(cells[0])).length,
    ) ?? ",";
  const table = tableOf(delimiter);
  const first = table.findIndex(isEntry);
  const header = table.slice(0, Math.max(0, first)).findLast((cells) => cells.filter(Boolean).length > 1) ?? [];
  const columnOf = (name: keyof typeof HEADINGS) => header.findIndex((cell) => HEADINGS[name].test(cell));
  const [numberAt, marksAt] = [
    Math.max(0, columnOf("number"), table[first]?.findIndex(Boolean) ?? 0),
    columnOf("marks"),
  ];
  const answerAt = columnOf("answer") > numberAt ? columnOf("answer") : numberAt + 1;

  const [entries, problems] = [[] as KeyEntry[], [] as string[]];
  table.forEach((cells, at) => {
    const typed =
      numberIn(cells[numberAt]) && cells.length > 1 ? undefined : TYPED_ROW.exec(lines[at].normalize("NFKC").trim());
    const number = numberIn(typed?.[1] ?? cells[numberAt]);
    // An answer that holds the delimiter, and was not quoted, runs on to the row's end.
    const own = answerAt < header.filter(Boolean).length - 1 ? [cells[answerAt]] : cells.slice(answerAt);
    const answer = typed?.groups?.answer ?? own.filter(Boolean).join(delimiter);
    const marks = Number(cells[marksAt]?.replace(",", ".") || Number.NaN);
    if (number && answer)
      entries.push({ number, answer: answer.replace(/^'(?=[-+=])/, ""), ...(marks >= 0 && { marks }) });
    else if (number) problems.push(`the key has no answer for question ${number}`);
    else if (entries.length > 0 && cells.some(Boolean))
      problems.push(`line ${at + 1} of the key has no question's number`);
  });
  if (entries.length === 0)
    throw new InputError("unreadable", "the key has no row with a question's number and its answer");
  return { entries, problems };
}

const numberIn = (cell = ""): string | undefined =>
  NUMBER_CELL.exec(cell.normalize("NFKC"))?.[1]
    .replace(/^0+(?=\d)/, "")
    .toUpperCase();

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return parse(line, { delimiter, trim: true, relax_quotes: true })[0] ?? [];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return line.split(delimiter).map((cell) => cell.trim());
  }
}

import { sum } from "../../base/stats.ts";
import { plainOf } from "../../document/plain-text.ts";
import { FULL_ROW, type Row } from "../../layout/row.ts";
import { allMatches, firstMatch } from "../locale/index.ts";

/** `[4]`, `(10)` or `[4+3]`, alone at the margin. A number in round brackets under 10 is as likely an equation's. */
const BARE_MARKS = /^(?:\[\s?\d\d?(?:\s?\+\s?\d\d?)*\s?\]|\((?:\d\d|\d\d?(?:\s?\+\s?\d\d?)+)\))$/;

const totalOf = (marks: string): number => sum((marks.match(/\d+(?:\.\d+)?/g) ?? []).map(Number));

/** The points that a question is worth: its own, those of its parts together, or what its section's heading gives each. */
export function marksOf(rows: readonly Row[], heading: string): number | undefined {
  const [first, ...others] = rows.flatMap((row) => {
    const last = plainOf(row.cells[row.cells.length - 1]);
    const isBare = row.rightIndent < FULL_ROW && BARE_MARKS.test(last);
    return [...allMatches("marks", plainOf(row)), ...(isBare ? [last] : [])].map(totalOf);
  });
  if (first === undefined) return totalOf(firstMatch("marksEach", heading)?.[0] ?? "") || undefined;
  // A total may stand before the parts' own marks, or after them.
  const isTotal = (one: number, rest: number[]) => rest.length > 1 && one === sum(rest);
  const last = others.at(-1) ?? 0;
  return isTotal(first, others) ? first : isTotal(last, [first, ...others.slice(0, -1)]) ? last : first + sum(others);
}

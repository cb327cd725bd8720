import { runsOf } from "../../base/lists.ts";
import { maxBy, mean, sum } from "../../base/stats.ts";
import { joinLines } from "../../document/join.ts";
import { latexIn, plainOf, plainText } from "../../document/plain-text.ts";
import { probabilityOf, type Role } from "../../document/roles.ts";
import type { Row } from "../../layout/row.ts";
import { says, wordiness } from "../locale/index.ts";
import { findStarts, type Start } from "./starts.ts";

/** A run of rows that is one thing. An answer is a printed one, and follows its question. */
export interface Block<R extends Row = Row> {
  kind: "question" | "heading" | "note" | "passage" | "answer";
  rows: R[];
  start?: Start;
}

const BETWEEN = ["heading", "note", "passage", "answer"] as const;
/** A question mark, a blank or empty brackets. */
const ASKS = /[?？]|____|[(（]\s*[)）]/;
/** In Chinese characters: less language than this asks nothing. */
const SHORTEST_QUESTION = 3;
/** A row this likely to be an answer, or to lie between questions, is taken out of the middle of a question. */
const SURELY_OUTSIDE = 0.9;
/** Keeps the logarithm of a probability finite. */
const TINY = 1e-3;

const chanceOf = ({ cells }: Row, ...roles: Role[]): number => mean(cells.map((cell) => probabilityOf(cell, ...roles)));

/** Cuts a document's rows, in reading order, into questions and what lies between them. A question may run over columns and pages. */
export function outlineOf<R extends Row>(rows: readonly R[]): Block<R>[] {
  const starts = findStarts(rows);
  const blocks = runsOf(rows, (_, row) => !starts.has(row)).flatMap((run): Block<R>[] => {
    const start = starts.get(run[0]);
    if (!start) return blocksBetween(run);
    // Much looks like a solution to the model. None begins but with a word that says so.
    const solved = run.findIndex((row) => says("solution", plainOf(row)));
    const outside = run.map(
      (row, at) => chanceOf(row, ...BETWEEN) - (solved < 0 || at < solved ? chanceOf(row, "answer") : 0),
    );
    // A sentence goes on wherever it began, over a page's end too.
    for (const [at, row] of run.entries())
      if (at > 0 && /^[a-z]{2}/.test(plainOf(row))) outside[at] = Math.min(outside[at], outside[at - 1]);
    const heading = run.findIndex((row, at) => at > 0 && chanceOf(row, "heading") > SURELY_OUTSIDE);
    const own = run
      .slice(0, Math.min(endOfQuestion(outside), heading < 0 ? Infinity : heading))
      .filter((_, at) => at === 0 || outside[at] < SURELY_OUTSIDE);
    return [{ kind: "question", rows: own, start }, ...blocksBetween(run.filter((row) => !own.includes(row)))];
  });
  return starts.size === 0 && asks(rows) ? [{ kind: "question", rows: [...rows] }] : blocks;
}

/** How many of the rows from one start to the next are the question's: the cut that fits their roles best. */
function endOfQuestion(outside: number[]): number {
  const odds = outside.map((probability) => Math.log((1 - probability + TINY) / (probability + TINY)));
  return 1 + (maxBy(odds.keys(), (last) => sum(odds.slice(0, last + 1))) ?? 0);
}

function blocksBetween<R extends Row>(rows: R[]): Block<R>[] {
  // What is left of a question that began on another page is a note.
  const kindOf = (row: Row) =>
    chanceOf(row, ...BETWEEN) < 1 / 2 ? "note" : (maxBy(BETWEEN, (kind) => chanceOf(row, kind)) ?? "note");
  return runsOf(rows, (above, row) => kindOf(above) === kindOf(row)).map((run) => ({
    kind: kindOf(run[0]),
    rows: run,
  }));
}

/** A photo of a lone question may show nothing that marks its start. */
function asks(rows: readonly Row[]): boolean {
  const spans = joinLines(rows.map((row) => row.spans));
  const text = plainText(spans);
  const isAsking =
    ASKS.test(text) ||
    latexIn(spans).some((latex) => latex.endsWith("=")) ||
    says("asks", text) ||
    says("marks", text) ||
    rows.some((row) => chanceOf(row, "option") > 1 / 2);
  return (
    wordiness(text) >= SHORTEST_QUESTION && isAsking && mean(rows.map((row) => chanceOf(row, "note"))) < SURELY_OUTSIDE
  );
}

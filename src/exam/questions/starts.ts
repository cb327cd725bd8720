// The layout model says where questions start. The run of their numbers settles its close calls, and mends a spoilt number.
import { clamp, maxBy } from "../../base/stats.ts";
import { plainOf } from "../../document/plain-text.ts";
import { hasRole, probabilityOf } from "../../document/roles.ts";
import { type Enumerator, enumeratorsOf, follows, romanNumeral } from "../../layout/enumerators.ts";
import { spoiltNumberOf } from "../../layout/labels.ts";
import type { Row } from "../../layout/row.ts";
import { firstMatch, wordiness } from "../locale/index.ts";
import { numberRows, type StartEvidence } from "./numbering.ts";

export interface Start {
  /** Null if the paper numbers none of its questions. */
  number: string | null;
  /** Whether the number comes from its neighbours, and not from the page. */
  isInferred: boolean;
  /** How much of the row's plain text the number, or what is left of it, takes up. */
  numberLength: number;
}

/** A row that is less likely to start a question is not considered. */
const LEAST_PROBABILITY = 0.02;
/** From the model's log odds to the scale of the costs of numbering, which the model has partly counted already. */
const [WEIGHT, OFFSET] = [1.8, 1];
/** What a row gains if a likely question comes next to it in one list, and starts within so many text heights of it. */
const [IN_LIST, ALIGNED] = [3, 0.6];
/** What it costs to overrule a number: one that is exact or no plain numeral, one of a list, and a lone one. */
const TRUST = { sure: 40, listed: 9, lone: 5 };
/** How many stray characters a ticked number can turn into. */
export const MAX_DEBRIS = 4;

/** The detector's confidence is raised to this power, so that only a sure box starts a question by itself. */
const REGION_POWER = 4;

function startProbability({ cells, opensRegion }: Row): number {
  // A bracket for the answer may stand before the number.
  const own = Math.max(...cells.slice(0, 2).map((cell) => probabilityOf(cell, "question")));
  return 1 - (1 - own) * (1 - opensRegion ** REGION_POWER);
}

/** The rows on which questions start. */
export function findStarts(rows: readonly Row[]): Map<Row, Start> {
  const candidates = rows.filter((row) => startProbability(row) > LEAST_PROBABILITY);
  const readings = candidates.map((row) => numbersOf(plainOf(row)));
  const likely = readings.filter((_, at) => startProbability(candidates[at]) > 1 / 2).flat();
  const supportOf = (one: Enumerator) =>
    likely.filter((other) => other !== one && other.form === one.form && other.numeral !== one.numeral).length +
    likely.filter((other) => follows(one, other) || follows(other, one)).length;
  const printed = readings.map((own) => maxBy(own, supportOf));
  if (likely.length === 0) {
    const unnumbered: Start = { number: null, isInferred: false, numberLength: 0 };
    return new Map(candidates.filter((row) => startProbability(row) > 1 / 2).map((row) => [row, unnumbered]));
  }
  const isBesideQuestion = (at: number) =>
    candidates.some((row, index) => {
      const [earlier, later] = [printed[Math.min(at, index)], printed[Math.max(at, index)]];
      const isAligned = Math.abs(row.indent - candidates[at].indent) < ALIGNED;
      return !!earlier && !!later && follows(later, earlier) && isAligned && startProbability(row) > 1 / 2;
    });
  const numbers = numberRows(
    candidates.map((row, at): StartEvidence => {
      const [probability, number] = [clamp(startProbability(row), 0, 1 - LEAST_PROBABILITY / 10), printed[at]];
      const between = rows.slice(rows.indexOf(candidates[at - 1]) + 1, rows.indexOf(row));
      const isSure = row.cells[0].isExact || /\D/.test(number?.numeral ?? "");
      return {
        likelihood: WEIGHT * Math.log(probability / (1 - probability)) + OFFSET + (isBesideQuestion(at) ? IN_LIST : 0),
        printed: number && {
          value: number.value,
          trust: TRUST[isSure ? "sure" : supportOf(number) > 0 ? "listed" : "lone"],
        },
        followsHeading: between.some(({ cells }) => hasRole(cells[0], "heading")),
      };
    }),
  );
  const isRoman = likely.filter(({ form }) => /I\W*$/.test(form)).length > likely.length / 2;
  return new Map(
    candidates.flatMap((row, at): [Row, Start][] => {
      const [value, own] = [numbers[at], printed[at]];
      if (value === undefined) return [];
      const number = own?.value === value ? own.numeral : isRoman ? romanNumeral(value) : String(value);
      return [
        [row, { number, isInferred: own?.value !== value, numberLength: own?.length ?? debrisLength(plainOf(row)) }],
      ];
    }),
  );
}

/** The ways to read a question's number at the start of a text, the likeliest first. */
function numbersOf(text: string): Enumerator[] {
  const plain = enumeratorsOf(text).filter(({ form, length }) => {
    // `1.3` is one number only if it stands apart. A lone letter is a word or a variable unless a mark follows it.
    if (form.includes("1.1")) return /\D$/.test(text.slice(0, length)) || length === text.length;
    return /1[^A-Za-z]*$|\p{L}{2}[IA]\W*$|[I一][.):]$/u.test(form);
  });
  const ringed = enumeratorsOf(text).filter(({ form }) => form.startsWith("①"));
  const all = [...plain, ...ringed.map((one) => ({ ...one, numeral: String(one.value) }))];
  const spoilt = spoiltNumberOf(text);
  return spoilt && !all.some(({ value, length }) => value === spoilt.value && length >= spoilt.length)
    ? [...all, spoilt]
    : all;
}

/** How many stray characters come before a row's opening words, if only a few do. */
function debrisLength(text: string): number {
  const dotted = /^\S{0,3}[.．]\s*(?=[\p{Script=Han}A-Z([（])/u.exec(text);
  if (dotted) return dotted[0].length;
  const start = Math.min(firstMatch("opener", text)?.index ?? Infinity, firstMatch("marks", text)?.index ?? Infinity);
  return start <= MAX_DEBRIS && wordiness(text.slice(0, start)) <= 1 ? start : 0;
}

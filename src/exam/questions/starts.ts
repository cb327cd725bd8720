// The layout model says where questions start. The run of their numbers settles its close calls, and mends a spoilt number.
import { clamp, maxBy } from "../../base/stats.ts";
import { plainOf } from "../../document/plain-text.ts";
import { hasRole, probabilityOf } from "../../document/roles.ts";
import { isOption } from "../../layout/cell.ts";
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

/** A row that might start a question. */
interface Candidate {
  row: Row;
  at: number;
  probability: number;
  number?: Enumerator;
}

/** No row is taken to be less likely than this, and none without a number of the paper's kind likelier than this. */
const [LEAST_PROBABILITY, MOST_UNLISTED] = [0.02, 0.8];
/** From the model's log odds to the scale of the costs of numbering, which the model has partly counted already. */
const [WEIGHT, OFFSET] = [1.8, 1];
/** What a row gains if it is in one list with likely questions. An unlikely one must be next, and this near their edge. */
const [IN_LIST, ALIGNED] = [4, 0.8];
/** What a row loses if it has no number of the paper's kind, and no start is due. */
const UNLISTED = 1.5;
/** What it costs to overrule a number: one that is exact or that no tick could have made, one of a list, and a lone one. */
const TRUST = { sure: 40, listed: 9, lone: 5 };
/** The detector's confidence is raised to this power, so that only a sure box starts a question by itself. */
const REGION_POWER = 4;
/** Of a row on a new page that has the next number. */
const AWAITED = 0.3;
/** Of a start that only a second set of options shows. */
const BEFORE_OPTIONS = 0.95;
/** What a tick leaves of a number mostly ends in its dot. Such a row is likely enough to mend a run, and no more. */
const [SPOILT, AFTER_DEBRIS] = [/^\S{1,3}[.．]\s*\p{Script=Han}/u, 0.49];
/** How many stray characters a ticked number can turn into. */
export const MAX_DEBRIS = 4;

/** The rows on which questions start. */
export function findStarts(rows: readonly Row[]): Map<Row, Start> {
  const all = candidatesOf(rows);
  const likely = all.filter(({ probability }) => probability > 1 / 2);
  if (likely.every(({ number }) => !number))
    return new Map(likely.map(({ row }) => [row, { number: null, isInferred: false, numberLength: 0 }]));
  const hasList = likely.some((one) => isInList(one, likely));
  const candidates = all.filter((one) => one.probability > LEAST_PROBABILITY || isInList(one, likely));
  const numbers = numberRows(
    candidates.map((candidate, index): StartEvidence => {
      const { row, at, number } = candidate;
      const isListed = likely.some((other) => other !== candidate && other.number?.form === number?.form && number);
      const isExpected =
        isListed ||
        !hasList ||
        /\D/.test(number?.numeral ?? "") ||
        endsSomething(rows[at - 1]) ||
        SPOILT.test(plainOf(row));
      const probability = clamp(
        candidate.probability,
        isAwaited(candidate, likely) ? AWAITED : LEAST_PROBABILITY,
        isExpected ? 1 - LEAST_PROBABILITY / 10 : Math.max(MOST_UNLISTED, row.opensRegion),
      );
      const isSure =
        row.cells[0].isExact ||
        (/\D/.test(number?.numeral ?? "") && (isListed || !/^[IVX]$/.test(number?.numeral ?? "")));
      const bonus =
        isInList(candidate, likely) || (isListed && candidate.probability > 1 / 2)
          ? IN_LIST
          : isExpected
            ? 0
            : -UNLISTED;
      return {
        likelihood: WEIGHT * Math.log(probability / (1 - probability)) + OFFSET + bonus,
        printed: number && { value: number.value, trust: TRUST[isSure ? "sure" : isListed ? "listed" : "lone"] },
        followsHeading: rows
          .slice((candidates[index - 1]?.at ?? -1) + 1, at)
          .some(({ cells }) => hasRole(cells[0], "heading")),
      };
    }),
  );
  const isRoman = likely.filter(({ number }) => /I\W*$/.test(number?.form ?? "")).length > likely.length / 2;
  return new Map(
    candidates.flatMap(({ row, number: own }, at): [Row, Start][] => {
      const value = numbers[at];
      if (value === undefined) return [];
      const number = own?.value === value ? own.numeral : isRoman ? romanNumeral(value) : String(value);
      return [
        [row, { number, isInferred: own?.value !== value, numberLength: own?.length ?? debrisLength(plainOf(row)) }],
      ];
    }),
  );
}

/** Each row with its chance of being a start, and the reading of its number that fits the likely starts best. */
function candidatesOf(rows: readonly Row[]): Candidate[] {
  const probabilities = rows.map(({ cells, opensRegion }) => {
    // A bracket for the answer may stand before the number.
    const own = Math.max(...cells.slice(0, 2).map((cell) => probabilityOf(cell, "question")));
    const isSpoilt =
      !cells[0].isExact &&
      (hasRole(cells[0], "question", "continuation") || (hasRole(cells[0], "part") && /^\D/.test(plainOf(cells[0])))) &&
      SPOILT.test(plainOf(cells[0]));
    // The detector reads no words, so to it the exam's numbered rules look like questions.
    const byDetector = opensRegion ** REGION_POWER * (1 - probabilityOf(cells[0], "note"));
    return 1 - (1 - Math.max(own, isSpoilt ? AFTER_DEBRIS : 0)) * (1 - byDetector);
  });
  // With no question for them to be part of, numbered parts are the questions.
  const hasQuestion = probabilities.some((probability) => probability > 1 / 2);
  for (const [at, { cells }] of hasQuestion ? [] : rows.entries())
    if (/^\d+[.)]/.test(plainOf(cells[0]))) probabilities[at] += probabilityOf(cells[0], "part");
  for (const at of startsBetweenOptions(rows, probabilities)) probabilities[at] = BEFORE_OPTIONS;
  const readings = rows.map((row) => numbersOf(plainOf(row)));
  const likely = readings.filter((_, at) => probabilities[at] > 1 / 2).flat();
  const supportOf = (one: Enumerator) =>
    likely.filter((other) => other.form === one.form && other.numeral !== one.numeral).length +
    likely.filter((other) => follows(one, other) || follows(other, one)).length;
  return rows.map((row, at) => ({ row, at, probability: probabilities[at], number: maxBy(readings[at], supportOf) }));
}

function isInList(one: Candidate, likely: Candidate[]): boolean {
  return likely.some((other) => {
    const [earlier, later] = one.at < other.at ? [one, other] : [other, one];
    const isAligned = Math.abs(one.row.indent - other.row.indent) < ALIGNED;
    return !!earlier.number && !!later.number && follows(later.number, earlier.number) && isAligned;
  });
}

/** The model sees one page at a time, and so cannot know that the first number on a page is the one that is due. */
function isAwaited({ row, at, number }: Candidate, likely: Candidate[]): boolean {
  const before = likely.findLast((other) => other.at < at);
  const isDue = !!number && !!before?.number && follows(number, before.number) && before.row.page < row.page;
  return isDue && !hasRole(row.cells[0], "part", "option", "answer");
}

/** A start is due after a heading or a set of options, whether or not its number can be read. */
const endsSomething = (above?: Row): boolean =>
  !above || above.cells.some((cell) => hasRole(cell, "heading", "option"));

/** One question has one set of options. Where a second begins with no start before it, that is lost or hidden. */
function startsBetweenOptions(rows: readonly Row[], probabilities: number[]): number[] {
  const starts: number[] = [];
  let last: { at: number; left: number; first: Enumerator[] } | undefined;
  for (const [at, { cells }] of rows.entries()) {
    if (probabilities[at] > 1 / 2 || cells.some((cell) => hasRole(cell, "part"))) last = undefined;
    const option = cells.find(isOption);
    if (!option) continue;
    const firsts = enumeratorsOf(plainOf(option)).filter(({ value }) => value === 1);
    const before = last;
    const isAgain = before && firsts.some((one) => before.first.some(({ form }) => form === one.form));
    // The last option may run on, in rows that are set further in.
    if (isAgain)
      starts.push(
        rows.findIndex(
          (row, index) => index > before.at && (index === at || row.cells[0].place[0] < before.left + ALIGNED),
        ),
      );
    last = { at, left: option.place[0], first: firsts.length > 0 ? firsts : (before?.first ?? []) };
  }
  return starts;
}

/** The ways to read a question's number at the start of a text, the likeliest first. */
function numbersOf(text: string): Enumerator[] {
  const plain = enumeratorsOf(text).flatMap((one) => {
    const { form, length, value } = one;
    // A ring that the pupil has drawn makes ② of a 2.
    if (/^[①-⒛]/.test(one.numeral)) return { ...one, numeral: String(value) };
    // `1.3` is one number only if it stands apart. A lone letter is a word or a variable, and no question's.
    const isApart = /\D$/.test(text.slice(0, length)) || length === text.length;
    return (form.includes("1.1") ? isApart : /1[^A-Za-z]*$|\p{L}{2}[IA]\W*$|[I一][.):]$/u.test(form)) ? one : [];
  });
  if (plain[0]?.form.includes("1.1") && /\s$/.test(text.slice(0, plain[0].length))) return [plain[0]];
  const spoilt = spoiltNumberOf(text);
  const isNew = spoilt && !plain.some(({ value, length }) => value === spoilt.value && length >= spoilt.length);
  return isNew ? [...plain, spoilt] : plain;
}

/** How many stray characters come before a row's opening words, if only a few do. */
function debrisLength(text: string): number {
  const dotted = /^\S{0,3}[.．]\s*(?=[\p{Script=Han}A-Z([（])/u.exec(text);
  if (dotted) return dotted[0].length;
  const start = Math.min(firstMatch("opener", text)?.index ?? Infinity, firstMatch("marks", text)?.index ?? Infinity);
  return start <= MAX_DEBRIS && wordiness(text.slice(0, start)) <= 1 ? start : 0;
}

import { median } from "../../base/stats.ts";
import {
  INSTRUCTION_WORDS,
  isHeading,
  MARKS,
  OPENER,
  OPTION_LABEL,
  PART_LABEL,
  type PrintedNumber,
  printedNumberOf,
} from "../../layout/labels.ts";
import { headingRows, instructionRows, nestedRows } from "./non-questions.ts";
import { wordiness } from "./notation.ts";
import { numberRows, type StartEvidence } from "./numbering.ts";
import type { Row } from "../../layout/row.ts";

export interface Start {
  number: number;
  /** Whether the number comes from its neighbours, and not from the page. */
  isInferred: boolean;
  /** The row's text, less the number or what is left of it. */
  text: string;
}

const TRUST: Record<PrintedNumber["style"], number> = { word: 11, dot: 9, bracket: 7, bare: 5, ringed: 2 };
/** How many stray characters a ticked number can turn into. */
export const MAX_DEBRIS = 4;

/** The rows on which questions start. */
export function findStarts(rows: readonly Row[]): Map<Row, Start> {
  const headings = headingRows(rows);
  const excluded = new Set([...headings, ...instructionRows(rows), ...nestedRows(rows)]);
  const usualPitch = median(rows.map(({ linePitch }) => linePitch));
  const candidates: { row: Row; number?: PrintedNumber; evidence: StartEvidence }[] = [];
  let followsHeading = false;
  rows.forEach((row, at) => {
    if (headings.has(row)) followsHeading = true;
    if (excluded.has(row)) return;
    const number = numberOn(rows, at, headings);
    const isPart = PART_LABEL.test(row.text);
    const isInner = isPart || row.cells.some(isOption) || wordiness(row.text) < 2;
    if (!number && isInner && !startsOptionsAgain(rows, at)) return;
    const printed = number && { value: number.value, trust: TRUST[number.style] };
    candidates.push({
      row,
      number,
      evidence: { likelihood: likelihoodOf(rows, at, usualPitch, headings), printed, followsHeading },
    });
    followsHeading = false;
  });
  const numbers = numberRows(candidates.map(({ evidence }) => evidence));
  return new Map(
    candidates.flatMap(({ row, number: printed }, i): [Row, Start][] => {
      const number = numbers[i];
      if (number === undefined) return [];
      return [[row, { number, isInferred: printed?.value !== number, text: printed?.rest ?? withoutDebris(row.text) }]];
    }),
  );
}

/** A number that the pupil has ringed reads as ② or (2). Where no part can start, it is taken for the question's. */
function numberOn(rows: readonly Row[], at: number, headings: Set<Row>): PrintedNumber | undefined {
  const [{ text }, above] = [rows[at], rows[at - 1]];
  const ring = /^(?:[①-⑳]|[(（]\d\d?[)）])[.．\s]*/.exec(text)?.[0];
  if (!ring) return printedNumberOf(text);
  const isBetweenQuestions = above?.cells.some(isOption) || headings.has(above);
  if (!isBetweenQuestions || !(/^[①-⑳]/.test(ring) || leadsToOptions(rows, at))) return undefined;
  return { value: Number(ring.normalize("NFKC").replace(/\D/g, "")), style: "ringed", rest: text.slice(ring.length) };
}

/** How much a row looks like a question's first, its number aside. */
function likelihoodOf(rows: readonly Row[], at: number, usualPitch: number, headings: Set<Row>): number {
  const [row, above] = [rows[at], rows[at - 1] as Row | undefined];
  const text = printedNumberOf(row.text)?.rest ?? withoutDebris(row.text);
  const isChinese = /\p{Script=Han}/u.test(text);
  const aboveIsOptions = above?.cells.some((cell) => /^\W?[DE]/.test(cell.text) && isOption(cell)) ?? false;
  const aboveRunsOn =
    above !== undefined &&
    !aboveIsOptions &&
    !headings.has(above) &&
    above.rightIndent < 2 &&
    !/[.。．?？)）\]_]$/.test(above.text);
  const opensSection = above === undefined || headings.has(above);
  const clues: [boolean, number][] = [
    [MARKS.exec(text)?.index === 0, 4],
    [OPENER.exec(text)?.index === 0, isChinese ? 2.5 : 1.5],
    // What a tick leaves of a number usually still ends in its dot.
    [/^\S{1,3}[.．]/.test(row.text) && text !== row.text && !printedNumberOf(row.text), 2],
    [row.opensRegion > 0, 4 * row.opensRegion],
    [aboveIsOptions, 2],
    [opensSection, above ? 3.7 : 1],
    // Options that would otherwise belong to no question.
    [(opensSection || aboveIsOptions) && wordiness(text) >= 5 && leadsToOptions(rows, at), 4.2],
    [row.linePitch > 1.25 * usualPitch, 0.5],
    [above !== undefined && above.rightIndent > 3 && /[.?]$/.test(above.text) && row.rightIndent < 3 && !isChinese, 1],
    [INSTRUCTION_WORDS.test(text), -2],
    [aboveRunsOn, -2],
    [wordiness(text) === 0 && !/[=+×÷]/.test(text) && text !== "", -3],
    [/^[a-z]/.test(text) && !isChinese, -2],
    [row.indent > 5, -4],
  ];
  return clues.reduce((total, [holds, weight]) => total + (holds ? weight : 0), 0);
}

/** Whether the first options come within a few rows, and before any other question's number. */
function leadsToOptions(rows: readonly Row[], at: number): boolean {
  const next = rows
    .slice(at + 1, at + 6)
    .find(({ text, cells }) => printedNumberOf(text)?.style === "dot" || isHeading(text) || cells.some(isOption));
  return next?.cells.some((cell) => isOption(cell) && !/^\W?E/.test(cell.text)) ?? false;
}

/** A second set of options is that of a question whose stem is cut off or hidden. */
function startsOptionsAgain(rows: readonly Row[], at: number): boolean {
  const has = (row: Row | undefined, letter: string) =>
    row?.cells.some(({ text }) => OPTION_LABEL.exec(text)?.[1] === letter) ?? false;
  return has(rows[at], "A") && has(rows[at - 1], "D") && (has(rows[at], "B") || has(rows[at + 1], "B"));
}

const isOption = ({ text }: { text: string }): boolean => OPTION_LABEL.test(text);

/** A row's text from its opening words on, if only a few stray characters come before them. */
function withoutDebris(text: string): string {
  const dotted = /^\S{0,3}[.．]\s*(?=[\p{Script=Han}A-Z([（])/u.exec(text);
  if (dotted) return text.slice(dotted[0].length);
  const starts = [OPENER.exec(text)?.index, MARKS.exec(text)?.index].filter((at) => at !== undefined);
  const start = Math.min(...starts);
  return start <= MAX_DEBRIS && wordiness(text.slice(0, start)) <= 1 ? text.slice(start) : text;
}

import { HAN } from "../../base/han.ts";
import { median, sum } from "../../base/stats.ts";
import { plainOf } from "../../document/plain-text.ts";
import { hasArithmetic, isOption } from "../../layout/cell.ts";
import { isHeading, OPTION_LABEL, PART_LABEL, type PrintedNumber, printedNumberOf } from "../../layout/labels.ts";
import { FULL_ROW, type Row, SHORT_ROW } from "../../layout/row.ts";
import { firstMatch, says, wordiness } from "../locale/index.ts";
import { headingRows, instructionRows, nestedRows } from "./non-questions.ts";
import { numberRows, type StartEvidence } from "./numbering.ts";

export interface Start {
  number: number;
  /** Whether the number comes from its neighbours, and not from the page. */
  isInferred: boolean;
  /** How much of the row's plain text the number, or what is left of it, takes up. */
  numberLength: number;
}

/** In log odds: how much a number of each style, and each clue, speaks for a question starting on a row. */
const TRUST: Record<PrintedNumber["style"], number> = { word: 11, dot: 9, bracket: 7, bare: 5, ringed: 2 };
const CLUES = {
  opensWithMarks: 4,
  opensInChinese: 2.5,
  opensInEnglish: 1.5,
  hasSpoiltNumber: 2,
  opensRegion: 4,
  followsOptions: 2,
  followsHeading: 3.7,
  isFirst: 1,
  ownsOptions: 4.2,
  hasSpaceAbove: 0.5,
  followsParagraph: 1,
  isInstruction: -2,
  goesOn: -2,
  saysNothing: -3,
  startsSmall: -2,
  isFarIn: -4,
};
/** How many stray characters a ticked number can turn into. */
export const MAX_DEBRIS = 4;
/** In Chinese characters: the least language of a row that opens a question, and of a stem that options follow. */
const [LEAST_OPENING, LEAST_STEM] = [2, 5];
/** Against the usual pitch of rows: more than a tall formula adds. */
const SPACED = 1.25;
/** In text heights: further in than a paragraph's indent. */
const FAR_IN = 5;
/** The most rows of a stem, where its options must vouch for it. */
const STEM_ROWS = 5;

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
    const [number, text] = [numberOn(rows, at, headings), plainOf(row)];
    const isInner = PART_LABEL.test(text) || row.cells.some(isOption) || wordiness(text) < LEAST_OPENING;
    if (!number && isInner && !startsOptionsAgain(rows, at)) return;
    const printed = number && { value: number.value, trust: TRUST[number.style] };
    const likelihood = likelihoodOf(rows, at, usualPitch, headings);
    candidates.push({ row, number, evidence: { likelihood, printed, followsHeading } });
    followsHeading = false;
  });
  const numbers = numberRows(candidates.map(({ evidence }) => evidence));
  return new Map(
    candidates.flatMap(({ row, number: printed }, i): [Row, Start][] => {
      const [number, numberLength] = [numbers[i], printed?.length ?? debrisLength(plainOf(row))];
      return number === undefined ? [] : [[row, { number, isInferred: printed?.value !== number, numberLength }]];
    }),
  );
}

/** A number that the pupil has ringed reads as ② or (2). Where no part can start, it is taken for the question's. */
function numberOn(rows: readonly Row[], at: number, headings: Set<Row>): PrintedNumber | undefined {
  const [text, above] = [plainOf(rows[at]), rows[at - 1]];
  const ring = /^(?:[①-⑳]|[(（]\d\d?[)）])[.．\s]*/.exec(text)?.[0];
  if (!ring) return printedNumberOf(text);
  const isBetweenQuestions = above?.cells.some(isOption) || headings.has(above);
  if (!isBetweenQuestions || !(/^[①-⑳]/.test(ring) || leadsToOptions(rows, at))) return undefined;
  return { value: Number(ring.normalize("NFKC").replace(/\D/g, "")), style: "ringed", length: ring.length };
}

/** How much a row looks like a question's first, its number aside. */
function likelihoodOf(rows: readonly Row[], at: number, usualPitch: number, headings: Set<Row>): number {
  const [row, above] = [rows[at], rows[at - 1] as Row | undefined];
  const [whole, textAbove] = [plainOf(row), above ? plainOf(above) : ""];
  const number = printedNumberOf(whole);
  const text = whole.slice(number?.length ?? debrisLength(whole));
  const [isChinese, hasOpener] = [HAN.test(text), firstMatch("opener", text)?.index === 0];
  const followsOptions = above?.cells.some((cell) => /^\W?[DE]/.test(plainOf(cell)) && isOption(cell)) ?? false;
  const followsHeading = above !== undefined && headings.has(above);
  const followsText = above !== undefined && !followsOptions && !followsHeading;
  const clues: Record<keyof typeof CLUES, boolean | number> = {
    opensWithMarks: firstMatch("marks", text)?.index === 0,
    opensInChinese: hasOpener && isChinese,
    opensInEnglish: hasOpener && !isChinese,
    // What a tick leaves of a number usually still ends in its dot.
    hasSpoiltNumber: /^\S{1,3}[.．]/.test(whole) && text !== whole && !number,
    opensRegion: row.opensRegion,
    followsOptions,
    followsHeading,
    isFirst: !above,
    // Options that would otherwise belong to no question.
    ownsOptions: !followsText && wordiness(text) >= LEAST_STEM && leadsToOptions(rows, at),
    hasSpaceAbove: row.linePitch > SPACED * usualPitch,
    followsParagraph:
      !!above && above.rightIndent > SHORT_ROW && /[.?]$/.test(textAbove) && row.rightIndent < SHORT_ROW && !isChinese,
    isInstruction: says("instructions", text),
    goesOn: followsText && above.rightIndent < FULL_ROW && !/[.。．?？)）\]_]$/.test(textAbove),
    saysNothing: wordiness(text) === 0 && !hasArithmetic(row) && text !== "",
    startsSmall: /^[a-z]/.test(text) && !isChinese,
    isFarIn: row.indent > FAR_IN,
  };
  return sum(Object.entries(CLUES).map(([clue, weight]) => weight * Number(clues[clue as keyof typeof CLUES])));
}

/** Whether the first options come within a few rows, and before any other question's number. */
function leadsToOptions(rows: readonly Row[], at: number): boolean {
  const next = rows
    .slice(at + 1, at + 1 + STEM_ROWS)
    .find(
      (row) => printedNumberOf(plainOf(row))?.style === "dot" || isHeading(plainOf(row)) || row.cells.some(isOption),
    );
  return next?.cells.some((cell) => isOption(cell) && !/^\W?E/.test(plainOf(cell))) ?? false;
}

/** A second set of options is that of a question whose stem is cut off or hidden. */
function startsOptionsAgain(rows: readonly Row[], at: number): boolean {
  const has = (row: Row | undefined, letter: string) =>
    row?.cells.some((cell) => OPTION_LABEL.exec(plainOf(cell))?.[1] === letter) ?? false;
  return has(rows[at], "A") && has(rows[at - 1], "D") && (has(rows[at], "B") || has(rows[at + 1], "B"));
}

/** How many stray characters come before a row's opening words, if only a few do. */
function debrisLength(text: string): number {
  const dotted = /^\S{0,3}[.．]\s*(?=[\p{Script=Han}A-Z([（])/u.exec(text);
  if (dotted) return dotted[0].length;
  const start = Math.min(firstMatch("opener", text)?.index ?? Infinity, firstMatch("marks", text)?.index ?? Infinity);
  return start <= MAX_DEBRIS && wordiness(text.slice(0, start)) <= 1 ? start : 0;
}

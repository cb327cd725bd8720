// The verifier. It holds a text, whoever wrote it, against the evidence of the question's pixels.

import { mean, sum } from "../../base/stats.ts";
import { HIDDEN, plainText, slice } from "../../document/plain-text.ts";
import type { QuestionText } from "../../document/question-text.ts";
import { printedSpans } from "../../document/question-text.ts";
import { spoiltNumberOf } from "../../layout/labels.ts";
import { signsOf } from "../comparable.ts";
import { says } from "../locale/index.ts";
import { MAX_DEBRIS } from "../questions/starts.ts";
import { type Evidence, seenSigns } from "./evidence.ts";
import { breaksOff, hasBadFormula, lacksOptions, lacksParts, skipsNumbers } from "./form.ts";

export const REASONS = {
  illegible: "too little of it is legible",
  unclear: "some characters are unclear",
  unread: "some of its print was not read",
  unsupported: "some of its text is not on the page",
  hidden: "part of it is hidden",
  cutOff: "it runs off the picture",
  brokenOff: "its text breaks off",
  options: "options are missing",
  parts: "a part is missing",
  formula: "a formula is incomplete",
  number: "its number is inferred from its neighbours",
  swallowed: "it may hold the next question, which was not found",
  repeated: "another question has the same number",
  alphabet: "it may have letters that the text model lacks",
  figure: "its figure was not found",
  disputed: "the vision model reads it otherwise",
};
export type Finding = keyof typeof REASONS;

export interface Report {
  status: "ok" | "review" | "refused";
  findings: Finding[];
  /** About how many of the text's symbols have no ink under them. */
  invented: number;
}

/** The mean confidence under which a question is refused. */
const ILLEGIBLE = 0.55;
/** The expected share of wrong symbols, and the number of unread or unsupported ones, from which it is doubted. */
const [MAX_DOUBT, MAX_UNEXPLAINED] = [0.06, 2.5];
/** A line that ends this near the picture's edge, in text heights, probably goes on beyond it. */
const AT_EDGE = 0.25;
/** In symbols: the room that an omitted one leaves for each unit of its doubt, up to 1. A sure one leaves none. */
const ROOM_PER_DOUBT = 2.5;
/** The share of a symbol's doubt that remains when a second source agrees with it. */
const CONFIRMED_DOUBT = 0.2;
/** In wrong symbols: what one with no match counts for. It may be right, and only misread in the evidence. */
const UNSUPPORTED_DOUBT = 0.3;
/** In symbols: added to a question's length, so that one doubtful symbol does not flag a short question. */
const LENGTH_ALLOWANCE = 5;
/** The share of its symbols that a long question may leave unread, since specks add up with length. */
const MAX_UNREAD_SHARE = 0.04;
/** A text of fewer symbols is no question. */
const LEAST_SIGNS = 2;
/** In symbols: how far ahead a match with no neighbour in common is sought. Further, it would be a coincidence. */
const LONE_MATCH_REACH = 3;

/** `isSecondSource` is for a text that owes nothing to the evidence, so that where the two agree both are surer. */
export function verify(text: QuestionText, evidence: Evidence, isSecondSource = false): Report {
  const { question, rows, occlusions, nextNumber } = evidence;
  const printed = printedSpans(text);
  const seen = seenSigns(evidence.lines);
  const opening = rows[0]?.spans ?? [];
  const numberLength = signsOf(
    slice(opening, 0, question.numberLength ?? spoiltNumberOf(plainText(opening))?.length ?? 0),
  ).length;
  const isChoice = question.type === "multiple-choice" || text.options.length > 0;
  const { matched, unsupported, omitted } = compare(
    withoutLabelMarks(signsOf(printed), (sign) => sign),
    [...seen.slice(0, numberLength), ...withoutLabelMarks(seen.slice(numberLength), ({ sign }) => sign)],
    Math.max(numberLength, question.isNumberInferred ? MAX_DEBRIS : 0),
  );
  // A symbol that was hard to read, or was not read at all, leaves room for another in its place.
  const room = sum(omitted.map((confidence) => Math.min(1, ROOM_PER_DOUBT * (1 - confidence)))) + evidence.unread;
  const invented = Math.max(0, unsupported - room);
  const left = sum(omitted.map((confidence) => confidence ** 2)) + Math.max(0, evidence.unread - unsupported);
  const remaining = isSecondSource ? CONFIRMED_DOUBT : 1;
  const doubt = sum(matched.map((confidence) => (1 - confidence) * remaining)) + UNSUPPORTED_DOUBT * unsupported;

  const checks: Record<Exclude<Finding, "illegible" | "disputed">, boolean> = {
    unclear: doubt + left / 2 > MAX_DOUBT * (seen.length + LENGTH_ALLOWANCE),
    unread: left > Math.max(MAX_UNEXPLAINED, MAX_UNREAD_SHARE * seen.length),
    unsupported: invented > MAX_UNEXPLAINED,
    hidden: occlusions.length > 0 || evidence.isPartial || plainText(printed).includes(HIDDEN),
    cutOff: rows.some(({ cells }) => cells.some(({ clearance }) => Math.min(...clearance) < AT_EDGE)),
    brokenOff: occlusions.length === 0 && breaksOff(text, isChoice, evidence),
    options: isChoice && lacksOptions(text, evidence),
    parts: lacksParts(text),
    formula: hasBadFormula(text),
    number: question.isNumberInferred,
    swallowed: skipsNumbers(question.number, nextNumber),
    repeated: evidence.isRepeated,
    alphabet: evidence.isOutsideAlphabet,
    figure: says("needsFigure", plainText(text.stem)) && evidence.figures.length === 0,
  };
  const isLegible =
    signsOf(printed).length >= LEAST_SIGNS &&
    (isSecondSource || mean(seen.map(({ confidence }) => confidence)) >= ILLEGIBLE);
  if (!isLegible) return { status: "refused", findings: ["illegible"], invented };
  const findings = (Object.keys(checks) as (keyof typeof checks)[]).filter((finding) => checks[finding]);
  return { status: findings.length > 0 ? "review" : "ok", findings, invented };
}

/** An option that is printed as `(A)` or `A)` is written as `A.`, which is no difference. */
function withoutLabelMarks<T>(signs: T[], signOf: (one: T) => string): T[] {
  const signAt = (at: number) => (at in signs ? signOf(signs[at]) : "");
  const isLabel = (at: number) =>
    /^[A-H]$/.test(signAt(at)) && /^[.)]$/.test(signAt(at + 1)) && !/^[A-H]$/.test(signAt(at - 1));
  return signs.filter((_, at) => !isLabel(at - 1) && !(signAt(at) === "(" && isLabel(at + 1)));
}

/**
 * Matches a text's symbols to those that were seen. A match needs a neighbour in common, which lets options change
 * places but not the digits of a number. The first `skipped` that were seen are the question's number.
 */
function compare(written: string[], seen: ReturnType<typeof seenSigns>, skipped: number) {
  const free = new Set(seen.keys());
  const matched: number[] = [];
  let last = skipped - 1;
  written.forEach((symbol, at) => {
    const fits = (i: number) => free.has(i) && seen[i].sign === symbol;
    const runs = (i: number) => fits(i) && seen[i + 1]?.sign === written[at + 1];
    const onward = [...free].filter((i) => i > last);
    const match = fits(last + 1)
      ? last + 1
      : (onward.find(runs) ?? [...free].find(runs) ?? onward.slice(0, LONE_MATCH_REACH).find(fits));
    if (match === undefined) return;
    free.delete(match);
    matched.push(seen[match].confidence);
    last = match;
  });
  const omitted = [...free].filter((i) => i >= skipped).map((i) => seen[i].confidence);
  return { matched, unsupported: written.length - matched.length, omitted };
}

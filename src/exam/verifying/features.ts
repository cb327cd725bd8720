// What the learned verifier knows of each symbol of a question, and of the question as a whole.
import { HAN } from "../../base/han.ts";
import { mean, sum } from "../../base/stats.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { printedSpans, type QuestionText } from "../../document/question-text.ts";
import { probabilityOf } from "../../document/roles.ts";
import { atomsOf, isSpace, type Span, type Spans, symbolsIn, type TextSymbol } from "../../document/spans.ts";
import { heightOf, overlapY, widthOf } from "../../image/geometry.ts";
import type { Relation } from "../../latex/tree.ts";
import { TEXT_HEIGHT } from "../../recognition/glyphs/network.ts";
import { ANY_FORMULA, normalised, ORDER, shippedLanguageModel } from "../../recognition/text/language-model.ts";
import type { Evidence } from "./evidence.ts";
import type { Finding } from "./verifier.ts";

export type Features = Record<string, number>;

/** A symbol that leaves ink, where it stands in a question's text. */
export interface Place {
  symbol: TextSymbol;
  /** Its character, or its whole formula. */
  atom: Span;
  /** By which it hangs in its formula. */
  relation?: Relation;
  isInTable: boolean;
  /** Whether a space, a blank or a paragraph's end stands before it. */
  followsSpace: boolean;
}

const KINDS = {
  chinese: HAN,
  letter: /^[a-z]$/,
  capital: /^[A-Z]$/,
  digit: /^\d$/,
  bracket: /^(?:[()[\]{}（）]|\\[{}])$/,
  operator: /^[-+=<>/|*]$/,
  punctuation: /^[.,;:?"“”。、，；：？]$/,
  command: /^\\[a-zA-Z]/,
  unread: /^(?:□|\\square)$/,
};
const SOURCES = ["layer", "glyphs", "ocr", "formula", "layout"];
const [OPENING, CLOSING] = [/^(?:[([{（]|\\\{)$/, /^(?:[)\]}）]|\\\})$/];
/** In symbols: how far to each side a smudge or a stroke of the pen is likely to reach. */
const NEIGHBOURHOOD = 3;
/** The findings that say something of exactness, besides what the symbols say. */
const FINDINGS: Finding[] = ["unread", "brokenOff", "options", "parts", "figure", "cutOff", "number", "alphabet"];

/** Brings a small share, or a count, to a scale on which a factor of ten is a step of about one. */
const logScale = (value: number, least: number): number => Math.log10(1 + value / least);
const doubtOf = (place?: Place): number => (place ? logScale(Math.max(0, 1 - place.symbol.probability), 0.002) : 0);

export const placesIn = (text: QuestionText): Place[] => placesAmong(printedSpans(text), false);

export function placesAmong(spans: Spans, isInTable: boolean): Place[] {
  const atoms = atomsOf(spans);
  const isGap = (atom?: Span) => !atom || isSpace(atom) || atom.kind === "blank";
  return atoms.flatMap((atom, at): Place[] => {
    if (atom.kind === "table") return atom.rows.flat().flatMap((cell) => placesAmong(cell, true));
    const relations = new Map(atom.kind === "formula" ? atom.edges.map(([, child, how]) => [child, how]) : []);
    return (isGap(atom) ? [] : atom.symbols).map((symbol, index) => ({
      symbol,
      atom,
      relation: relations.get(index),
      isInTable,
      followsSpace: index === 0 && isGap(atoms[at - 1]),
    }));
  });
}

export function symbolFeatures(places: Place[], { lines, pageDoubt }: Evidence): Features[] {
  const lineOf = new Map(lines.flatMap((line) => symbolsIn(line.spans).map((symbol) => [symbol, line])));
  const [surprises, unpaired] = [surprisesOf(places), unpairedBrackets(places)];
  const questionDoubt = mean(places.map(doubtOf));
  return places.map((place, at) => {
    const [before, after] = [places[at - 1], places[at + 1]] as (Place | undefined)[];
    const near = places.slice(Math.max(0, at - NEIGHBOURHOOD), at + NEIGHBOURHOOD + 1);
    return {
      ...readingFeatures(place),
      ...inkFeatures(place, after),
      ...lineFeatures(lineOf.get(place.symbol)),
      doubtBefore: doubtOf(before),
      doubtAfter: doubtOf(after),
      doubtNear: mean(near.map(doubtOf)),
      writtenNear: logScale(mean(near.map(({ symbol }) => symbol.ink?.written ?? 0)), 0.005),
      disputedNear: mean(near.map(({ symbol }) => Number(!!symbol.isDisputed))),
      questionDoubt,
      pageDoubt: logScale(pageDoubt, 0.002),
      surprise: surprises[at],
      surpriseAfter: surprises[at + 1] ?? 0,
      unpaired: Number(unpaired.has(place)),
      opensParagraph: Number(!before || (before.symbol.source === "layout" && place.followsSpace)),
      endsParagraph: Number(!after || after.symbol.source === "layout"),
    };
  });
}

function readingFeatures(place: Place): Features {
  const { symbol, atom, relation, isInTable } = place;
  const rival = symbol.alternatives.at(0);
  return {
    doubt: doubtOf(place),
    probability: symbol.probability,
    rival: rival?.probability ?? 0,
    rivalDiffersInCase: Number(rival?.text.toLowerCase() === symbol.text.toLowerCase()),
    disputed: Number(!!symbol.isDisputed),
    ...Object.fromEntries(SOURCES.map((source) => [source, Number(symbol.source === source)])),
    ...Object.fromEntries(Object.entries(KINDS).map(([kind, pattern]) => [kind, Number(pattern.test(symbol.text))])),
    formulaLength: atom.kind === "formula" ? logScale(atom.symbols.length, 1) : 0,
    formulaSpellsWord: Number(atom.kind === "formula" && /(?<!\\[a-zA-Z]*)[a-zA-Z]{3}/.test(atom.latex)),
    script: Number(relation === "sub" || relation === "sup"),
    stacked: Number(relation === "over" || relation === "under" || relation === "line_start"),
    inTable: Number(isInTable),
  };
}

function inkFeatures({ symbol: { ink, inSheet: box } }: Place, after?: Place): Features {
  const next = after?.symbol.inSheet;
  const gap = box && next && overlapY(box, next) > 0 ? Math.max(0, next[0] - box[2]) : 0;
  return {
    measured: Number(!!ink),
    printed: ink?.printed ?? 0,
    written: logScale(ink?.written ?? 0, 0.005),
    unexplained: logScale(ink?.unexplained ?? 0, 0.005),
    width: box ? logScale(widthOf(box), TEXT_HEIGHT / 4) : 0,
    height: box ? logScale(heightOf(box), TEXT_HEIGHT / 4) : 0,
    gapAfter: logScale(gap, TEXT_HEIGHT / 4),
    spaceAfter: Number(!!after?.followsSpace),
  };
}

function lineFeatures(line?: DocumentNode<"line">): Features {
  return {
    lineLength: line ? logScale(widthOf(line.place), 1) : 1,
    lineDoubt: line ? logScale(Math.max(0, 1 - line.confidence), 0.002) : 0,
    lineOutside: line ? logScale(outsideness(line), 0.01) : 0,
  };
}

/** The layout model's probability that a line is no part of a question. */
const outsideness = (line: DocumentNode<"line">): number =>
  Math.max(0, 1 - probabilityOf(line, "question", "part", "option", "continuation"));

/** In tens of nats, by the language model. A text layer needs none. */
function surprisesOf(places: Place[]): number[] {
  const isChinese = places.some(({ symbol }) => HAN.test(symbol.text));
  let context = "";
  return places.map(({ symbol, atom, followsSpace }) => {
    if (atom.kind === "formula" && symbol !== atom.symbols[0]) return 0;
    const text = atom.kind === "formula" ? ANY_FORMULA : normalised(symbol.text);
    const before = context + (followsSpace && !isChinese ? " " : "");
    context = (before + text).slice(-ORDER);
    return symbol.source === "layer" || symbol.source === "layout" ? 0 : -shippedLanguageModel(before, text[0]) / 10;
  });
}

function unpairedBrackets(places: Place[]): Set<Place> {
  const [open, unopened]: Place[][] = [[], []];
  for (const place of places) {
    if (OPENING.test(place.symbol.text)) open.push(place);
    else if (CLOSING.test(place.symbol.text) && !open.pop()) unopened.push(place);
  }
  return new Set([...open, ...unopened]);
}

/** All but what follows from its symbols' risks, which the verifier adds. */
export function questionFeatures(places: Place[], evidence: Evidence, findings: Finding[]): Features {
  const { lines, unread, setAside, figures, nextNumber, question } = evidence;
  const seen = places.filter(({ symbol }) => symbol.source !== "layout");
  return {
    length: logScale(places.length, 1),
    fromLayer: mean(seen.map(({ symbol }) => Number(symbol.source === "layer"))) || 0,
    inFormulas: mean(seen.map(({ atom }) => Number(atom.kind === "formula"))) || 0,
    hasTable: Number(places.some(({ isInTable }) => isInTable)),
    lines: logScale(lines.length, 1),
    linesOutside: logScale(sum(lines.map(outsideness)), 0.02),
    unreadMarks: logScale(unread, 0.5),
    setAside: logScale(setAside, 0.1),
    hasFigure: Number(figures.length > 0),
    isLast: Number(nextNumber === undefined),
    isChoice: Number(question.type === "multiple-choice"),
    ...Object.fromEntries(FINDINGS.map((finding) => [finding, Number(findings.includes(finding))])),
  };
}

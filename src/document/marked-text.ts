// Spans as a string with marks in it. Users' stages see text so, and version 1 audit logs and text indexes hold it.
// No other file knows these marks.
import type { Labelled, QuestionText } from "./question-text.ts";
import { formulaSpan, type Mark, merged, type Provenance, type Span, type Spans, textSpans } from "./spans.ts";

const [NEXT_ROW, NEXT_CELL] = ["␞", "␟"];
/** Stands before a mark that is only a printed character. */
const ESCAPE = "␛";
/** In an audit log, one of these stands before each character that is set off. */
const SET_OFF: Record<Mark, string> = { underline: "␁", strike: "␂", code: "␃" };
const MARK = /[⟦⟧⟬⟭␞␟␛␁␂␃]/g;
const FORMULA = /⟦(?<latex>(?:␛.|[^⟦⟧␛])*)⟧/;
const TABLE = /⟬(?<table>(?:␛.|[^⟬⟭␛])*)⟭/;
const TOKEN = new RegExp(
  [FORMULA, TABLE, /(?<sign>[␁␂␃])(?<set>␛?.)|(?:␛.|[^⟦⟬␛␁␂␃])+|./].map(({ source }) => source).join("|"),
  "gsu",
);

export interface MarkedLabelled {
  label: string;
  text: string;
}

export interface MarkedQuestion {
  stem: string;
  options: MarkedLabelled[];
  parts: MarkedLabelled[];
}

const escaped = (text: string): string => text.replace(MARK, `${ESCAPE}$&`);
const unescaped = (text: string): string => text.replace(/␛(.)/gsu, "$1");

export function toMarked(spans: Spans, { isForLog = false } = {}): string {
  const marked = spans.map((span) => {
    if (span.kind === "formula") return `⟦${escaped(span.latex)}⟧`;
    if (span.kind !== "table")
      return span.symbols.map(({ text, mark }) => (isForLog && mark ? SET_OFF[mark] : "") + escaped(text)).join("");
    return `⟬${span.rows.map((cells) => cells.map((cell) => toMarked(cell, { isForLog })).join(NEXT_CELL)).join(NEXT_ROW)}⟭`;
  });
  return marked.join("");
}

export function fromMarked(text: string, provenance: Provenance): Span[] {
  const spans = [...text.matchAll(TOKEN)].flatMap(({ 0: source, groups: { latex, table, sign, set } = {} }): Span[] => {
    const mark = (Object.keys(SET_OFF) as Mark[]).find((one) => SET_OFF[one] === sign);
    if (mark) return textSpans(unescaped(set), { ...provenance, mark });
    if (latex !== undefined) return [formulaSpan(unescaped(latex), provenance)];
    if (table === undefined) return textSpans(unescaped(source), provenance);
    const cellsOf = (row: string) => splitAt(row, NEXT_CELL).map((cell) => fromMarked(cell, provenance));
    return [{ kind: "table", rows: splitAt(table, NEXT_ROW).map(cellsOf) }];
  });
  return merged(spans);
}

function splitAt(text: string, mark: string): string[] {
  const parts = [""];
  for (const token of text.match(/␛.|./gsu) ?? []) {
    if (token === mark) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts;
}

/** As an audit log holds it. */
export function toMarkedQuestion({ stem, options, parts }: QuestionText): MarkedQuestion {
  const marked = ({ label, spans }: Labelled) => ({ label, text: toMarked(spans, { isForLog: true }) });
  return { stem: toMarked(stem, { isForLog: true }), options: options.map(marked), parts: parts.map(marked) };
}

export function fromMarkedQuestion({ stem, options, parts }: MarkedQuestion, provenance: Provenance): QuestionText {
  const typed = ({ label, text }: MarkedLabelled) => ({ label, spans: fromMarked(text, provenance) });
  return { stem: fromMarked(stem, provenance), options: options.map(typed), parts: parts.map(typed) };
}

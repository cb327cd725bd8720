import { joinLines } from "../../document/join.ts";
import { FORMULA, plainOf, plainText, slice } from "../../document/plain-text.ts";
import type { Labelled } from "../../document/question-text.ts";
import { paragraphs, type QuestionText, type QuestionType, withLabel } from "../../document/question-text.ts";
import { BLANK, merged, type Spans, textSpans } from "../../document/spans.ts";
import { PART_LABEL, printedNumberOf } from "../../layout/labels.ts";
import { FULL_ROW, type Row } from "../../layout/row.ts";
import { says } from "../locale/index.ts";
import { splitOptions } from "./options.ts";

/** In text heights: a row that is set this far from a margin is not running text. */
const SET_APART = 6;
const EMPTY_BRACKETS = /[(（]\s*[)）]/;
/** A last bracket with a few marks after it, of which none is printed text. */
const WRITTEN_IN = new RegExp(
  String.raw`(?<=[\p{Script=Han}=?？]\s?)[(（][^\p{Script=Han}\n=${FORMULA},，]{0,7}$`,
  "u",
);
const BRACKETED_LETTERS = /(?<=[)）] ?)\([A-D]{1,4}\)$/;
const LOOSE_LETTERS = /\s?[A-D]{1,4}\W{0,2}$/u;

/** Takes a question's rows apart. `heading` is that of its section, which may name its type. */
export function parseQuestion(rows: readonly Row[], heading: string): { type: QuestionType; content: QuestionText } {
  const choice = splitOptions(rows);
  const [lead, ...parts] = splitParts(choice?.stem ?? rows);
  const options = choice?.options ?? [];
  if (options.length > 0 || (says("choiceSection", heading) && parts.length === 0)) {
    // Statements numbered ① ② in a choice question are part of its stem.
    const stem = paragraphs([lead.spans, ...parts.map((part) => withLabel(part))]);
    return { type: "multiple-choice", content: { stem: withoutChosenLetters(stem), options, parts: [] } };
  }
  const hasBlank = [lead, ...parts].map(plainOf).some((text) => text.includes(BLANK) || EMPTY_BRACKETS.test(text));
  // A question that is worth many marks is to be worked out, whatever looks like a blank in it.
  const isLong = says("longSection", heading) || says("manyMarks", plainOf(lead));
  const isShort = says("blankSection", heading) || (hasBlank && !isLong);
  return { type: isShort ? "short-answer" : "long-answer", content: { stem: lead.spans, options, parts } };
}

/** The text before any part, then each part. */
function splitParts(rows: readonly Row[]): Labelled[] {
  const parts: Labelled[] = [{ label: "", spans: [] }];
  rows.forEach((row, at) => {
    const above = rows[at - 1] as Row | undefined;
    const label = partLabelOf(plainOf(row), above);
    const current = parts[parts.length - 1];
    const isNewParagraph = above && current.spans.length > 0 && endsParagraph(above, row);
    if (label) {
      const plain = label.trim().normalize(/^[（(]/.test(label) ? "NFKC" : "NFC");
      parts.push({ label: plain, spans: slice(row.spans, label.length) });
    } else current.spans = (isNewParagraph ? paragraphs : joinLines)([current.spans, row.spans]);
  });
  return parts;
}

function partLabelOf(text: string, above: Row | undefined): string | undefined {
  // "如图（1）所示" can break across rows just before the bracket.
  if (above && above.rightIndent < FULL_ROW && says("beforeReference", plainOf(above))) return undefined;
  const number = above && printedNumberOf(text);
  const label = number && number.style !== "bare" && number.length < text.length ? text.slice(0, number.length) : "";
  return /^\d/.test(label) ? label : PART_LABEL.exec(text)?.[0];
}

function endsParagraph(above: Row, row: Row): boolean {
  const stopsShort = above.rightIndent > SET_APART && /[.:：。．?？]$/.test(plainOf(above));
  return stopsShort || Math.max(above.indent, row.indent) > SET_APART;
}

/** The bracket that closes a choice question's stem is printed empty: letters in it, or after it, are the pupil's. */
function withoutChosenLetters(stem: Spans): Spans {
  const text = plainText(stem);
  // Capitals in brackets are mostly read as a formula.
  const spelt = stem.map((span) =>
    span.kind === "formula" && /^[A-D]{1,4}$/.test(span.latex) ? span.latex : plainText([span]),
  );
  const bracket = WRITTEN_IN.exec(text) ?? BRACKETED_LETTERS.exec(spelt.join(""));
  if (bracket) return merged([...slice(stem, 0, bracket.index), ...textSpans("( )")]);
  const letters = LOOSE_LETTERS.exec(text);
  return letters && says("leadsToAnswer", text.slice(0, letters.index)) ? slice(stem, 0, letters.index) : stem;
}

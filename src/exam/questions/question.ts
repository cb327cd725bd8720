import { PART_LABEL, printedNumberOf } from "../../layout/labels.ts";
import { BLANK } from "./notation.ts";
import { type Labelled, splitOptions } from "./options.ts";
import { joinTexts, type Row } from "../../layout/row.ts";

export type QuestionType = "multiple-choice" | "short-answer" | "long-answer";

/** A question's printed text, in the notation of `notation.ts`. Paragraphs are parted by line feeds. */
export interface QuestionText {
  type: QuestionType;
  stem: string;
  options: Labelled[];
  /** A part's label is as printed, with its marks: `(1)`, `b.` */
  parts: Labelled[];
}

/** All that a question prints, but for its number. */
export function printedText({ stem, parts, options }: QuestionText): string {
  return [
    stem,
    ...parts.map(({ label, text }) => `${label} ${text}`),
    ...options.map(({ label, text }) => `${label}. ${text}`),
  ]
    .filter(Boolean)
    .join("\n");
}

const EMPTY_BRACKETS = "( )";
/** A row that stops this far short of the margin, in text heights, ends its paragraph. */
const SHORT_ROW = 6;

/** Takes a question's rows apart. `heading` is that of its section, which may name its type. */
export function parseQuestion(rows: readonly Row[], heading: string): QuestionText {
  const choice = splitOptions(rows);
  const [lead, ...parts] = splitParts(choice?.stem ?? rows);
  const options = choice?.options ?? [];
  const isChoice =
    options.length > 0 ||
    (/选择题|[单多]选|multiple.choice/i.test(heading) && !/非选择/.test(heading) && parts.length === 0);
  if (isChoice) {
    // Statements numbered ① ② in a choice question are part of its stem.
    const stem = [lead.text, ...parts.map(({ label, text }) => `${label} ${text}`)].join("\n");
    return { type: "multiple-choice", stem: withoutChosenLetters(stem), options, parts: [] };
  }
  const hasBlank = [lead, ...parts].some(({ text }) => text.includes(BLANK) || /[(（]\s*[)）]/.test(text));
  // A question that is worth this much is to be worked out, whatever looks like a blank in it.
  const isLong = /解答题/.test(heading) || /^[(（]\D{0,6}\d\d\s?分/.test(lead.text);
  const isShort = /填空|fill in/i.test(heading) || (hasBlank && !isLong);
  return { type: isShort ? "short-answer" : "long-answer", stem: lead.text, options, parts };
}

/** The text before any part, then each part. */
function splitParts(rows: readonly Row[]): Labelled[] {
  const parts: Labelled[] = [{ label: "", text: "" }];
  rows.forEach((row, at) => {
    const above = rows[at - 1] as Row | undefined;
    const label = partLabelOf(row.text, above);
    const current = parts[parts.length - 1];
    if (label)
      parts.push({
        label: label.trim().normalize(/^[（(]/.test(label) ? "NFKC" : "NFC"),
        text: row.text.slice(label.length),
      });
    else if (above && current.text && endsParagraph(above, row)) current.text += `\n${row.text}`;
    else current.text = joinTexts([current.text, row.text]);
  });
  return parts;
}

function partLabelOf(text: string, above: Row | undefined): string | undefined {
  // "如图（1）所示" can break across rows just before the bracket.
  if (above && above.rightIndent < 2 && /[图表式]$/.test(above.text)) return undefined;
  const number = above && printedNumberOf(text);
  if (number && number.style !== "bare" && number.rest !== "" && /^\d/.test(text))
    return text.slice(0, -number.rest.length);
  return PART_LABEL.exec(text)?.[0];
}

function endsParagraph(above: Row, row: Row): boolean {
  return (
    (above.rightIndent > SHORT_ROW && /[.:：。．?？]$/.test(above.text)) || Math.max(above.indent, row.indent) > SHORT_ROW
  );
}

/** The bracket that closes a choice question's stem is printed empty: letters in it, or after it, are the pupil's. */
function withoutChosenLetters(stem: string): string {
  return stem
    .replace(/(?<=[\p{Script=Han}=?？]\s?)[(（][^\p{Script=Han}\n=⟦,，]{0,7}$/u, EMPTY_BRACKETS)
    .replace(/(?<=[)）] ?)\(⟦?[A-D]{1,4}⟧?\)$/, EMPTY_BRACKETS)
    .replace(/(?<=[是为有则于])\s?[A-D]{1,4}\W{0,2}$/u, "");
}

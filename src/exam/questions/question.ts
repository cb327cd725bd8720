import { runsOf } from "../../base/lists.ts";
import { joinLines } from "../../document/join.ts";
import { FORMULA, plainOf, plainText, slice } from "../../document/plain-text.ts";
import type { Labelled } from "../../document/question-text.ts";
import { paragraphs, type QuestionText, type QuestionType, withLabel } from "../../document/question-text.ts";
import { hasRole, probabilityOf } from "../../document/roles.ts";
import { BLANK, merged, type Spans, textSpans } from "../../document/spans.ts";
import type { Cell } from "../../layout/cell.ts";
import { enumeratorsOf } from "../../layout/enumerators.ts";
import { PART_LABEL } from "../../layout/labels.ts";
import type { Row } from "../../layout/row.ts";
import { says } from "../locale/index.ts";
import { type TextRow, withInsets } from "./insets.ts";
import { splitOptions } from "./options.ts";

/** In text heights: a row that is set this far from a margin is not running text. */
const SET_APART = 6;
/** A row with a usual label of a part starts one from this probability. Below it, the label is a reference: 如图（1）. */
const LEAST_PART = 0.1;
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
  const [lead, ...parts] = splitParts(withInsets(choice?.stem ?? rows));
  const options = choice?.options ?? [];
  const lacksOptions = says("choiceSection", heading) && parts.length === 0 && !plainOf(lead).includes(BLANK);
  if (options.length > 0 || lacksOptions) {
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
function splitParts(rows: readonly TextRow[]): Labelled[] {
  const parts: Labelled[] = [{ label: "", spans: [] }];
  // The parts that stand side by side, each with its left edge.
  let open = [{ part: parts[0], left: -Infinity }];
  rows.forEach((row, at) => {
    const above = rows[at - 1] as TextRow | undefined;
    const goesOnBeside = (cell: Cell) =>
      open.slice(1).some(({ left }) => cell.place[0] > left && cell.place[0] < left + SET_APART);
    const runs = runsOf(
      row.cells,
      (before, cell) => !(hasRole(cell, "part") && plainOf(before).length > 0) && !goesOnBeside(cell),
    );
    const started: typeof open = [];
    for (const cells of runs.length > 1 ? runs : [row.cells]) {
      const spans = runs.length > 1 ? joinLines(cells.map((cell) => cell.spans)) : row.spans;
      const [label, left] = [partLabelOf(plainText(spans), cells[0], !above), cells[0].place[0]];
      if (label) {
        parts.push({
          label: label.trim().normalize(/^[（(]/.test(label) ? "NFKC" : "NFC"),
          spans: slice(spans, label.length),
        });
        started.push({ part: parts[parts.length - 1], left });
        continue;
      }
      const { part } = started.at(-1) ?? open.findLast((one) => one.left < left + 1) ?? open[0];
      const isApart =
        above && (endsParagraph(above, row) || above.isInset || row.isInset || hasRole(cells[0], "part", "option"));
      part.spans = (isApart && part.spans.length > 0 && open.length === 1 ? paragraphs : joinLines)([
        part.spans,
        spans,
      ]);
    }
    if (started.length > 0) open = started;
  });
  return parts;
}

function partLabelOf(text: string, cell: Cell, isFirstRow: boolean): string | undefined {
  const usual = PART_LABEL.exec(text)?.[0];
  // The first row has the role of a question, though a part may start on it.
  if (!hasRole(cell, "part"))
    return isFirstRow || probabilityOf(cell, "part", "option") > LEAST_PART ? usual : undefined;
  const [enumerator] = enumeratorsOf(text);
  return usual ?? (enumerator && text.slice(0, enumerator.length));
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

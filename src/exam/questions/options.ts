import { maxBy } from "../../base/stats.ts";
import { OPTION_LABEL, PART_LABEL } from "../../layout/labels.ts";
import { wordiness } from "./notation.ts";
import { joinTexts, type Row } from "../../layout/row.ts";

export interface Labelled {
  label: string;
  text: string;
}

/** A cell, or the part of one from a label on. */
interface Piece {
  text: string;
  letter?: string;
  row: number;
  /** Whether it stands where an option could start: first in its row, or after a wide gap. */
  standsApart: boolean;
  /** Whether it looks like the rest of a sentence that filled the row above. */
  runsOn: boolean;
}

const LETTERS = "ABCDEFGH";
const INLINE_LABEL = /(?<=[^A-Za-z△∠(（点,，、])(?=[(（]?[A-Hc]\s?[.．。](?![.．])|\([A-H]\)\s)/;
const LOWER_LABEL = /^[(（]?([a-h])\s?[.)）]\s*/;
const WIDE_GAP = 1.5;

/** A question's options, in 1, 2 or 4 columns, and the text before them; nothing if it has none. */
export function splitOptions(rows: readonly Row[]): { stem: Row[]; options: Labelled[] } | undefined {
  return splitBy(rows, OPTION_LABEL) ?? (hasLowerCaseOptions(rows) ? splitBy(rows, LOWER_LABEL) : undefined);
}

function splitBy(rows: readonly Row[], label: RegExp): { stem: Row[]; options: Labelled[] } | undefined {
  const pieces = piecesOf(rows, label);
  const labelled = keepPlausible(pieces);
  if (labelled.length < 2 || (labelled.length === 2 && labelled.every((piece) => !piece.standsApart))) return undefined;
  inferLetters(pieces, labelled);
  const first = pieces.findIndex((piece) => piece.letter);
  const options: (Labelled & { row: number })[] = [];
  for (const { text, letter, row, standsApart } of pieces.slice(first)) {
    const last = options[options.length - 1];
    if (letter)
      options.push({ label: letter, text: label.test(text) ? text.replace(label, "") : withoutMark(text), row });
    // Across a wide gap from an option there is only rough work, or a figure's labels.
    else if (!standsApart || row !== last.row || last.text === "") last.text = joinTexts([last.text, text]);
  }
  const { row } = pieces[first];
  const lead = joinTexts(
    pieces
      .slice(0, first)
      .filter((piece) => piece.row === row)
      .map(({ text }) => text),
  );
  return {
    stem: [...rows.slice(0, row), ...(lead ? [{ ...rows[row], text: lead }] : [])],
    options: options
      .map(({ label: letter, text }) => ({ label: label === LOWER_LABEL ? letter.toLowerCase() : letter, text }))
      .sort((a, b) => a.label.localeCompare(b.label)),
  };
}

function piecesOf(rows: readonly Row[], label: RegExp): Piece[] {
  const inline = label === LOWER_LABEL ? /(?<=\s)(?=\([a-h]\)\s)/ : INLINE_LABEL;
  return rows.flatMap(({ cells }, row) =>
    cells.flatMap((cell, at) =>
      cell.text.split(inline).map((text, part) => ({
        text: text.trim(),
        letter: row === 0 && at === 0 && part === 0 ? undefined : label.exec(text)?.[1].toUpperCase(),
        row,
        runsOn: at === 0 && rows[row - 1]?.rightIndent < 2 && wordiness(text) > 0 && withoutMark(text) === text,
        standsApart: part === 0 && (at === 0 || cell.place[0] - cells[at - 1].place[2] > WIDE_GAP),
      })),
    ),
  );
}

/** Letters also end sentences and name points. Keeps the likeliest run of labels, and unlabels the other pieces. */
function keepPlausible(pieces: Piece[]): Piece[] {
  const candidates = pieces.filter((piece) => piece.letter);
  const weightOf = (run: Piece[]) => run.reduce((total, piece) => total + (piece.standsApart ? 1 : 0.6), 0);
  // Options go across the rows, or down two columns.
  const runs = ["ABCDEFGH", "ACBD"].map((order) => {
    const rank = (piece: Piece) => order.indexOf(piece.letter ?? "");
    const endingAt: Piece[][] = [];
    for (const piece of candidates.filter((candidate) => rank(candidate) >= 0)) {
      const follows = (last: Piece) => rank(last) < rank(piece) && rank(piece) - rank(last) <= 3;
      const before =
        maxBy(
          endingAt.toReversed().filter((run) => follows(run[run.length - 1])),
          weightOf,
        ) ?? [];
      if (before.length > 0 || rank(piece) <= 2) endingAt.push([...before, piece]);
    }
    return maxBy(endingAt, weightOf) ?? [];
  });
  const best = maxBy(runs, weightOf) ?? [];
  for (const piece of candidates) if (!best.includes(piece)) piece.letter = undefined;
  return best;
}

/** A ticked letter is often unreadable. It goes to the unlabelled piece that stands where it should. */
function inferLetters(pieces: Piece[], labelled: Piece[]): void {
  const count = Math.max(4, ...labelled.map(({ letter = "" }) => LETTERS.indexOf(letter) + 1));
  const indexOf = (letter: string) => pieces.findIndex((piece) => piece.letter === letter);
  const missing = [...LETTERS.slice(0, count)].filter((letter) => indexOf(letter) < 0);
  const firstRead = labelled[0].letter ?? "";
  // Letters before the first that was read are found backwards from it, and the rest forwards.
  for (const letter of [...missing.filter((l) => l < firstRead).reverse(), ...missing.filter((l) => l > firstRead)]) {
    const step = letter < firstRead ? -1 : 1;
    const from = indexOf(LETTERS[LETTERS.indexOf(letter) - step]);
    for (let at = from + step; from >= 0 && pieces[at] && !pieces[at].letter; at += step) {
      if (pieces[at].row === 0 || Math.abs(pieces[at].row - pieces[from].row) > 1) break;
      if (!pieces[at].standsApart || (step < 0 && pieces[at].runsOn)) continue;
      pieces[at].letter = letter;
      break;
    }
  }
}

/** Takes off what is left of an unreadable label. */
function withoutMark(text: string): string {
  return text.replace(/^(?:\S{0,2}[.．、](?!\d\b)|[A-DKXV√](?=[\p{Script=Han}(（\s]))\s*/u, "");
}

/** `(a)` to `(d)` are usually parts. They are options when they are short answers to what the stem asks. */
function hasLowerCaseOptions(rows: readonly Row[]): boolean {
  const pieces = piecesOf(rows, LOWER_LABEL).filter((piece) => piece.letter);
  if (pieces.length < 3 || pieces.length > 5) return false;
  const stem = rows
    .slice(0, Math.max(1, pieces[0].row))
    .map(({ text }) => text)
    .join(" ");
  const isTask =
    /\b(?:find|prove|show|compute|calculate|evaluate|solve|explain|describe|define|simplify|write|give|state)\b/i;
  const areAnswers = pieces.every(
    ({ text }) => wordiness(text) <= 16 && !isTask.test(text.replace(PART_LABEL, "")) && !text.endsWith("?"),
  );
  return (
    areAnswers &&
    !isTask.test(stem) &&
    (/\?|\bwhich\b|____|\b(?:is|are|equals|to|by)\s*:?$/i.test(stem) || pieces[0].row === pieces[1].row)
  );
}

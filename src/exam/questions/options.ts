import { maxBy, sum } from "../../base/stats.ts";
import { joinLines } from "../../document/join.ts";
import { plainOf, plainText, splitBefore, trimmed, withoutStart } from "../../document/plain-text.ts";
import type { Labelled } from "../../document/question-text.ts";
import { hasRole } from "../../document/roles.ts";
import type { Spans } from "../../document/spans.ts";
import { isOption } from "../../layout/cell.ts";
import { FULL_ROW, type Row } from "../../layout/row.ts";
import { says, wordiness } from "../locale/index.ts";
import { CAPITALS, LETTERINGS, type Lettering } from "./letterings.ts";

/** A cell, or the part of one from a label on. */
interface Fragment {
  spans: Spans;
  letter?: string;
  /** Whether the layout model has an option start here. */
  isOption: boolean;
  row: number;
  /** Whether it stands where an option could start: first in its row, or after a wide gap. */
  standsApart: boolean;
  /** Whether it looks like the rest of a sentence that filled the row above. */
  runsOn: boolean;
}

/** What is left of a label that was ticked: a mark after two characters at most, or one stray letter. */
const SPOILT_LABEL = /^(?:\S{0,2}[.．、](?!\d\b)|[(（]?\S[)）]|[A-DKXV√](?=[\p{Script=Han}(（\s]))\s*/u;
/** In text heights: wider than any space within a sentence. */
const WIDE_GAP = 1.5;
/** What a label in the midst of a cell counts for, against one that stands apart: it may end a sentence. */
const INLINE_WEIGHT = 0.6;
/** Up to two labels in a row may be unreadable. */
const MOST_MISSED = 2;
/** Options mostly come in fours. So many on the first row leave no room for a stem. */
const [USUAL_COUNT, FULL_FIRST_ROW] = [4, 3];

interface Choice {
  stem: Row[];
  options: Labelled[];
}

/** A question's options, in 1, 2 or 4 columns, and the text before them; nothing if it has none. */
export function splitOptions(rows: readonly Row[]): Choice | undefined {
  const cells = rows.flatMap((row) => row.cells);
  const options = cells.filter(isOption);
  // Parts that each have their own options are no one choice, and nor are small letters that each set a task.
  if (
    cells
      .slice(cells.indexOf(options[0]), cells.indexOf(options[options.length - 1]))
      .some((cell) => hasRole(cell, "part"))
  )
    return undefined;
  if (options.length > 0 && options.every((cell) => !CAPITALS.label.test(plainOf(cell)) && says("task", plainOf(cell))))
    return undefined;
  const countOf = ({ label }: Lettering) => options.filter((cell) => label.test(plainOf(cell))).length;
  // Options that run on in their stem's line have no role of their own.
  return splitBy(rows, maxBy(LETTERINGS, countOf) ?? CAPITALS);
}

function splitBy(rows: readonly Row[], lettering: Lettering): Choice | undefined {
  const fragments = fragmentsOf(rows, lettering);
  const labelled = keepPlausible(fragments, lettering);
  if (labelled.length < 2 || (labelled.length === 2 && labelled.every((one) => !one.standsApart))) return undefined;
  inferLetters(fragments, labelled, lettering);
  const first = fragments.findIndex(({ letter }) => letter);
  const options: (Labelled & { row: number })[] = [];
  for (const { spans, letter, row, standsApart } of fragments.slice(first)) {
    const last = options[options.length - 1];
    const label = lettering.label.test(plainText(spans)) ? lettering.label : SPOILT_LABEL;
    if (letter) options.push({ label: letter, spans: withoutStart(spans, label), row });
    // Across a wide gap from an option there is only rough work, or a figure's labels.
    else if (!standsApart || row !== last.row || last.spans.length === 0) last.spans = joinLines([last.spans, spans]);
  }
  const { row } = fragments[first];
  const lead = joinLines(fragments.slice(0, first).flatMap((one) => (one.row === row ? [one.spans] : [])));
  return {
    stem: [
      ...rows.slice(0, row),
      ...(lead.length > 0 ? [{ ...rows[row], spans: lead, cells: [{ ...rows[row].cells[0], spans: lead }] }] : []),
    ],
    options: options.map(({ label, spans }) => ({ label, spans })).sort((a, b) => a.label.localeCompare(b.label)),
  };
}

function fragmentsOf(rows: readonly Row[], { letters, label, inline }: Lettering): Fragment[] {
  const fragments = rows.flatMap(({ cells }, row) =>
    cells.flatMap((cell, at) =>
      splitBefore(cell.spans, inline).map((spans, part): Fragment => {
        const text = plainText(spans);
        const isStatement = hasRole(cell, "part") || (label !== CAPITALS.label && !isOption(cell));
        const letter = isStatement ? undefined : label.exec(text)?.[1];
        return {
          spans: trimmed(spans),
          letter: letter && (letters.includes(letter) ? letter : letter.toUpperCase()),
          isOption: part === 0 && isOption(cell),
          row,
          runsOn: at === 0 && rows[row - 1]?.rightIndent < FULL_ROW && wordiness(text) > 0 && !SPOILT_LABEL.test(text),
          standsApart: part === 0 && (at === 0 || cell.place[0] - cells[at - 1].place[2] > WIDE_GAP),
        };
      }),
    ),
  );
  // A question starts with its stem, unless its first row is all options, as a cloze test's are.
  if (fragments.filter(({ letter, row }) => letter && row === 0).length < FULL_FIRST_ROW)
    fragments[0].letter = undefined;
  return fragments;
}

/** Letters also end sentences and name points. Keeps the likeliest run of labels, and unlabels the other fragments. */
function keepPlausible(fragments: Fragment[], { letters }: Lettering): Fragment[] {
  const candidates = fragments.filter(({ letter }) => letter);
  const weightOf = (run: Fragment[]) => sum(run.map(({ standsApart }) => (standsApart ? 1 : INLINE_WEIGHT)));
  // Options go across the rows, or down two columns.
  const runs = [letters, ...["0213", "03142"].map((order) => [...order].map((at) => letters[Number(at)]).join(""))].map(
    (order) => {
      const rank = ({ letter = "" }: Fragment) => order.indexOf(letter);
      const endingAt: Fragment[][] = [];
      for (const next of candidates.filter((candidate) => rank(candidate) >= 0)) {
        const leadsOn = (run: Fragment[]) => {
          const missed = rank(next) - rank(run[run.length - 1]) - 1;
          return missed >= 0 && missed <= MOST_MISSED;
        };
        const before = maxBy(endingAt.toReversed().filter(leadsOn), weightOf) ?? [];
        if (before.length > 0 || rank(next) <= MOST_MISSED) endingAt.push([...before, next]);
      }
      return maxBy(endingAt, weightOf) ?? [];
    },
  );
  const best = maxBy(runs, weightOf) ?? [];
  for (const fragment of candidates) if (!best.includes(fragment)) fragment.letter = undefined;
  return best;
}

/** A ticked letter is often unreadable. It goes to the unlabelled fragment that stands where it should. */
function inferLetters(fragments: Fragment[], labelled: Fragment[], { letters }: Lettering): void {
  const count = Math.max(USUAL_COUNT, ...labelled.map(({ letter = "" }) => letters.indexOf(letter) + 1));
  const indexOf = (letter: string) => fragments.findIndex((fragment) => fragment.letter === letter);
  const missing = [...letters.slice(0, count)].filter((letter) => indexOf(letter) < 0);
  const firstRead = labelled[0].letter ?? "";
  // Letters before the first that was read are found backwards from it, and the rest forwards.
  for (const letter of [...missing.filter((l) => l < firstRead).reverse(), ...missing.filter((l) => l > firstRead)]) {
    const step = letter < firstRead ? -1 : 1;
    const from = indexOf(letters[letters.indexOf(letter) - step]);
    for (let at = from + step; from >= 0 && fragments[at] && !fragments[at].letter; at += step) {
      if (fragments[at].row === 0 || Math.abs(fragments[at].row - fragments[from].row) > 1) break;
      // Past the last label that was read, only the model can tell an option from what follows the options.
      const isOutermost = step < 0 || !fragments.slice(at).some((fragment) => fragment.letter);
      if (isOutermost && !fragments[at].isOption && fragments[at].row !== fragments[from].row) continue;
      if (!fragments[at].standsApart || (step < 0 && fragments[at].runsOn)) continue;
      fragments[at].letter = letter;
      break;
    }
  }
}

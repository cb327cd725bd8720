// Signs, in a question's text and in the shape of its rows, that something is missing from it.
import katex from "katex";
import { macroIn } from "../../latex/macros.ts";
import { OPTION_LABEL, PART_LABEL, printedNumberOf } from "../../layout/labels.ts";
import { MARKED_LATEX, MARKED_TABLE, wordiness } from "../questions/notation.ts";
import { printedText, type QuestionText } from "../questions/question.ts";
import { overlapX, overlapY } from "../../image/geometry.ts";
import type { Evidence } from "./evidence.ts";

/** How a sentence, or the lead-in to a formula, a list or options, can end. */
const ENDS = /(?:[.。．?？!！:：;；)）\]】⟭”]|____|[=,，是为有则]⟧?)\s*$/;
/** In text heights: the bare paper, within a sentence, that is more than any typesetter leaves. */
const [HOLE, SHORT_ROW] = [5, 9];
/** And the pitch of a row that is more than a new paragraph's. */
const WIDE_PITCH = 1.5;
const DANGLING_SIGN = /(?:[+\-×÷]|\\(?:times|cdot|div))\s*⟧$/;
const ORDINALS = ["1 2 3 4 5 6 7 8 9", "a b c d e f g h", "i ii iii iv v vi"].map((run) => run.split(" "));

export function lacksOptions({ type, options }: QuestionText): boolean {
  const letters = options.map(({ label }) => label.toUpperCase()).join("");
  return (
    type === "multiple-choice" &&
    (letters.length < 3 || !"ABCDEFGH".startsWith(letters) || options.some(({ text }) => !text))
  );
}

/** Whether a part has no part before it in its run, or is the only one. */
export function lacksParts({ parts }: QuestionText): boolean {
  const labels = parts.map(({ label }) => label.normalize("NFKC").replace(/\W/g, "").toLowerCase());
  const isOrphan = (label: string, at: number) => {
    const before = ORDINALS.filter((run) => run.includes(label)).map((run) => run[run.indexOf(label) - 1]);
    return before.length > 0 && before.every((needed) => needed !== undefined && !labels.slice(0, at).includes(needed));
  };
  const isAlone = labels.length === 1 && !/\((?:2|b|ii)\)/.test(parts[0].text);
  return isAlone || labels.some(isOrphan);
}

export function hasBadFormula(text: QuestionText): boolean {
  return [...printedText(text).matchAll(MARKED_LATEX)].some(([, latex]) => {
    if (macroIn(latex) || /\\(?:href|url|includegraphics|html|rule)|\$|\{\\square\}|,,/.test(latex)) return true;
    try {
      katex.renderToString(latex, { strict: false, output: "mathml" });
      return false;
    } catch {
      return true;
    }
  });
}

/** Whether its sentences stop short, start late or have holes, where no figure is in their way. */
export function breaksOff({ type, stem, parts }: QuestionText, { rows, figures, endsInGap }: Evidence): boolean {
  const isLabelled = (text: string) =>
    OPTION_LABEL.test(text) || PART_LABEL.test(text) || printedNumberOf(text) !== undefined;
  const hasFigure = ({ place }: (typeof rows)[number]["node"]) =>
    figures.some((figure) => overlapY(figure.place, place) > -1);
  const isSentence = (text: string) => wordiness(text.replace(MARKED_TABLE, "")) >= 3;
  const hasGap = rows.some(({ text, cells, rightIndent, linePitch, node }, at) => {
    const next = rows.at(at + 1);
    if (hasFigure(node) || !isSentence(text)) return false;
    const hasHole = cells.some(
      (cell, i) =>
        i > 0 &&
        overlapX(cells[i - 1].place, cell.place) < -HOLE &&
        !ENDS.test(cells[i - 1].text) &&
        !isLabelled(cell.text) &&
        !OPTION_LABEL.test(text),
    );
    const runsOn = next !== undefined && !ENDS.test(text) && !isLabelled(next.text) && isSentence(next.text);
    const startsLate = /^[a-z]{2,} /.test(text) && at > 0 && /[.?!]$/.test(rows[at - 1].text) && linePitch > WIDE_PITCH;
    return (
      hasHole ||
      startsLate ||
      (runsOn && (rightIndent > SHORT_ROW || next.indent > SHORT_ROW || (next.linePitch > HOLE && next.linePitch < Infinity)))
    );
  });
  const last = parts.at(-1)?.text ?? stem;
  const stopsEarly =
    type !== "multiple-choice" &&
    wordiness(last) >= 6 &&
    (!ENDS.test(last) || /[,，;；]$/.test(last)) &&
    !/⟧$|____.{0,4}$/.test(last);
  return hasGap || stopsEarly || endsInGap || DANGLING_SIGN.test(last);
}

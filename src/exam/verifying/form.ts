// Signs, in a question's text and in the shape of its rows, that something is missing from it.
import katex from "katex";
import { latexIn, plainOf, plainText, TABLE } from "../../document/plain-text.ts";
import { printedSpans, type QuestionText } from "../../document/question-text.ts";
import { hasRole } from "../../document/roles.ts";
import type { Spans } from "../../document/spans.ts";
import { overlapX, overlapY } from "../../image/geometry.ts";
import { macroIn } from "../../latex/macros.ts";
import { type Cell, isOption } from "../../layout/cell.ts";
import type { GraphRow } from "../../layout/graph-rows.ts";
import { says, wordiness } from "../locale/index.ts";
import { LETTERINGS } from "../questions/letterings.ts";
import type { Evidence } from "./evidence.ts";

/** How a sentence, or the lead-in to a formula, a list or options, can end. */
const ENDS = new RegExp(String.raw`(?:[.。．?？!！:：;；)）\]】”=,，${TABLE}]|____)\s*$`);
/** In text heights: the bare paper, within a sentence and at its row's end, that is more than any typesetter leaves. */
const [HOLE, WIDE_MARGIN] = [5, 9];
/** And the pitch of a row that is more than a new paragraph's. */
const WIDE_PITCH = 1.5;
/** In text heights: a row this near a figure may be cut short by it. */
const BY_FIGURE = 1;
/** In Chinese characters: the least language of a sentence, and of one that must end in a stop. */
const [LEAST_SENTENCE, LONG_SENTENCE] = [3, 6];
const FEWEST_OPTIONS = 3;
const DANGLING_SIGN = /(?:[+\-×÷]|\\(?:times|cdot|div))\s*$/;
/** Commands that reach outside the formula, and what the readers leave where they could not read. */
const UNSOUND = /\\(?:href|url|includegraphics|html|rule)|\$|\{\\square\}|,,/;
const ORDINALS = ["1 2 3 4 5 6 7 8 9", "a b c d e f g h", "i ii iii iv v vi"].map((run) => run.split(" "));

export function lacksOptions({ options }: QuestionText, { lines, figures }: Evidence): boolean {
  const labels = options.map(({ label }) => label).join("");
  // Options may be pictures. Where a text layer gives all the print, two are all that there are.
  const isEmpty = options.filter(({ spans }) => spans.length === 0).length > figures.length;
  const fewest = lines.every(({ isExact }) => isExact) ? 2 : FEWEST_OPTIONS;
  return labels.length < fewest || !LETTERINGS.some(({ letters }) => letters.startsWith(labels)) || isEmpty;
}

/** Whether a number lies between a question's and the next one's. `1.3` and `1.5` have one between them too. */
export function skipsNumbers(own: string | null, next?: string | null): boolean {
  const [a, b] = [own, next].map((number) => /^(.*?)(\d+)$/.exec(number ?? ""));
  return !!a && !!b && a[1] === b[1] && Number(b[2]) > Number(a[2]) + 1;
}

/** Whether a part has no part before it in its run, or is the only one. */
export function lacksParts({ parts }: QuestionText): boolean {
  const labels = parts.map(({ label }) => label.normalize("NFKC").replace(/\W/g, "").toLowerCase());
  const isOrphan = (label: string, at: number) => {
    const before = ORDINALS.filter((run) => run.includes(label)).map((run) => run[run.indexOf(label) - 1]);
    return before.length > 0 && before.every((needed) => needed !== undefined && !labels.slice(0, at).includes(needed));
  };
  const holdsSecond = (spans: Spans) =>
    [plainText(spans), ...latexIn(spans)].some((text) => /\((?:2|b|ii)\)/.test(text));
  return (labels.length === 1 && !holdsSecond(parts[0].spans)) || labels.some(isOrphan);
}

export function hasBadFormula(text: QuestionText): boolean {
  return latexIn(printedSpans(text)).some((latex) => {
    if (macroIn(latex) || UNSOUND.test(latex)) return true;
    try {
      katex.renderToString(latex, { strict: false, output: "mathml" });
      return false;
    } catch {
      return true;
    }
  });
}

/** The LaTeX of the formula that a text ends in, if it does. */
function lastFormulaOf(spans: Spans): string | undefined {
  const last = spans.at(-1);
  return last?.kind === "formula" ? last.latex : undefined;
}

function isEnded({ spans }: { spans: Spans }): boolean {
  return ENDS.test(plainText(spans)) || says("leadIn", plainText(spans)) || /[=,]$/.test(lastFormulaOf(spans) ?? "");
}

const isSentence = (row: GraphRow): boolean => wordiness(plainOf(row)) >= LEAST_SENTENCE;
const opensItem = (cell: Cell): boolean => hasRole(cell, "question", "part", "option");

/** Whether its sentences stop short, start late or have holes, where no figure is in their way. */
export function breaksOff({ stem, parts }: QuestionText, isChoice: boolean, evidence: Evidence): boolean {
  const { rows, figures, endsInGap } = evidence;
  const isByFigure = ({ node }: GraphRow) => figures.some(({ place }) => overlapY(place, node.place) > -BY_FIGURE);
  const hasGap = rows.some(
    (row, at) =>
      !isByFigure(row) &&
      isSentence(row) &&
      (hasHole(row) || startsLate(row, rows[at - 1]) || stopsShort(row, rows[at + 1])),
  );
  const last = parts.at(-1)?.spans ?? stem;
  const [text, formula] = [plainText(last), lastFormulaOf(last)];
  const isUnfinished = (!isEnded({ spans: last }) || /[,，;；]$/.test(text)) && !/____.{0,4}$/.test(text);
  const stopsEarly = !isChoice && wordiness(text) >= LONG_SENTENCE && isUnfinished;
  return hasGap || endsInGap || (formula === undefined ? stopsEarly : DANGLING_SIGN.test(formula));
}

function hasHole(row: GraphRow): boolean {
  const isAfterHole = (cell: GraphRow["cells"][number], at: number) =>
    at > 0 && overlapX(row.cells[at - 1].place, cell.place) < -HOLE && !isEnded(row.cells[at - 1]) && !opensItem(cell);
  return !isOption(row.cells[0]) && row.cells.some(isAfterHole);
}

function startsLate(row: GraphRow, above?: GraphRow): boolean {
  return /^[a-z]{2,} /.test(plainOf(row)) && !!above && /[.?!]$/.test(plainOf(above)) && row.linePitch > WIDE_PITCH;
}

function stopsShort(row: GraphRow, next?: GraphRow): boolean {
  if (!next || isEnded(row) || opensItem(next.cells[0]) || !isSentence(next)) return false;
  return Math.max(row.rightIndent, next.indent) > WIDE_MARGIN || (next.linePitch > HOLE && next.linePitch < Infinity);
}

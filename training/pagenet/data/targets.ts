// What the page network should say about the glyphs of a formula or a word.

import { median } from "../../../src/base/stats.ts";
import type { Step, Style } from "../../../src/document/glyph.ts";
import { type Box, centreOf, heightOf, widthOf } from "../../../src/image/geometry.ts";
import {
  type Children,
  childrenOf,
  type Edge,
  FRACTION_BAR,
  ROOT_SIGN,
  rootOf,
  rowFrom,
} from "../../../src/latex/tree.ts";
import { ACCENT_MARKS } from "../../../src/latex/write.ts";
import {
  HAN_LABEL,
  LABELS,
  MAX_DEPTH,
  OTHER_LABEL,
  STEPS,
  STYLES,
  TALL,
} from "../../../src/recognition/glyphs/vocabulary.ts";
import { labelOfCharacter } from "../../../src/synth/notation/labels.ts";

export interface Drawn {
  label: string;
  box: Box;
  style: Style;
}

export interface Target extends Drawn {
  path: Step[];
  /** The y of the middle of its line, or of its row in a matrix. */
  axis: number;
}

const ACCENTS = new Map(Object.entries(ACCENT_MARKS).map(([step, mark]) => [mark, step as Step]));
const ALIKE: Record<string, string | undefined> = {
  "\\leqslant": "\\leq",
  "\\geqslant": "\\geq",
  "\\lt": "<",
  "\\gt": ">",
  "\\cdots": "\\ldots",
  "\\epsilon": "\\varepsilon",
  "\\varnothing": "\\emptyset",
  "\\subsetneqq": "\\subsetneq",
  "\\backsim": "\\sim",
  "\\|": "\\parallel",
  "\\Sigma": "\\sum",
  "\\Pi": "\\prod",
  "°": "\\circ",
  "'": "\\prime",
  "—": "-",
};

/** The glyphs of a formula, less its bars, signs and accents. `lineAxis` is known for print, and else is estimated. */
export function targetsOf(glyphs: Drawn[], edges: Edge[], lineAxis?: (x: number) => number): Target[] {
  const tree = { labels: glyphs.map(({ label }) => label), edges };
  const children = childrenOf(tree);
  const isTable = edges.some(([, , relation]) => relation === "line_start");
  const targets: Target[] = [];

  function visit(symbol: number, path: Step[], axis: number): void {
    const glyph = glyphs[symbol];
    const parts = partsOf(glyph.label, children[symbol]);
    if (!parts.some(([step]) => step === "numerator" || step === "root" || step in ACCENT_MARKS))
      targets.push({ ...glyph, path: glyph.label === "°" ? ["sup"] : path, axis });
    for (const [step, first] of parts) for (const next of rowFrom(children, first)) visit(next, [...path, step], axis);
  }

  const starts = [rootOf(tree)];
  for (const start of starts) {
    const row = rowFrom(children, start);
    starts.push(...row.flatMap((symbol) => children[symbol].line_start ?? []));
    const within = tableIn(row, children, glyphs);
    row.forEach((symbol, at) => {
      const { box } = glyphs[symbol];
      const inTable = start !== starts[0] || within.cells.includes(symbol);
      const near = (inTable && start === starts[0] ? within.cells : row.slice(Math.max(0, at - 3), at + 4)).map(
        (other) => centreOf(glyphs[other].box)[1],
      );
      const axis = lineAxis && !inTable ? lineAxis(centreOf(box)[0]) : median(near);
      if (isTable && within.brackets.includes(symbol))
        targets.push({ ...glyphs[symbol], label: TALL + glyphs[symbol].label, path: [], axis });
      else visit(symbol, [], axis);
    });
  }
  return targets;
}

function partsOf(label: string, { over, under, inside, sub, sup }: Children): [Step, number][] {
  const accent = over === undefined ? ACCENTS.get(label) : undefined;
  const [above, below]: Step[] =
    label === FRACTION_BAR
      ? ["numerator", "denominator"]
      : label === ROOT_SIGN
        ? ["index", "below"]
        : ["above", "below"];
  const parts: [Step, number | undefined][] = [
    [above, over],
    [accent ?? below, under],
    ["root", inside],
    ["sub", sub],
    ["sup", sup],
  ];
  return parts.filter((part): part is [Step, number] => part[1] !== undefined);
}

/** In the tree, a table's first row runs on in the line around it. Its brackets are those that reach the second. */
function tableIn(row: number[], children: Children[], glyphs: Drawn[]): { cells: number[]; brackets: number[] } {
  const found = { cells: [] as number[], brackets: [] as number[] };
  row.forEach((symbol, at) => {
    const second = children[symbol].line_start;
    if (second === undefined) return;
    const isBracket = (other: number) => glyphs[other].box[3] > centreOf(glyphs[second].box)[1];
    const end = row.findIndex((other, i) => i > at && isBracket(other));
    found.cells.push(...row.slice(at, end < 0 ? undefined : end));
    found.brackets.push(...[row[at - 1], row[end]].filter((other) => other !== undefined && isBracket(other)));
  });
  return found;
}

/**
 * A target as the trainer reads it: x, y, width, height, the axis's y, a digit's height, 1 for handwriting,
 * then the classes of its label, its style and each step of its path.
 */
export function toNumbers({ label, box, style, path, axis }: Target, digit: number, byHand: boolean): number[] {
  const steps = Array.from({ length: MAX_DEPTH }, (_, depth) => STEPS.indexOf(path[depth]) + 1);
  const lengths = [...centreOf(box), widthOf(box), heightOf(box), axis, digit].map((v) => Math.round(10 * v) / 10);
  return [...lengths, Number(byHand), LABELS.indexOf(classOf(label)), STYLES.indexOf(style), ...steps];
}

/** The one of the network's labels that stands for a symbol. */
export function classOf(label: string): string {
  if (/^\p{Script=Han}$/u.test(label)) return HAN_LABEL;
  const spellings = [label, labelOfCharacter(label)].map((spelling) => ALIKE[spelling] ?? spelling);
  return spellings.find((spelling) => LABELS.includes(spelling)) ?? OTHER_LABEL;
}

import { sum } from "../../base/stats.ts";
import { type Box, shiftBox, unionOf, widthOf } from "../../image/geometry.ts";
import { EM } from "../../ink/fonts.ts";
import { mapPoints, type Stroke } from "../../ink/strokes.ts";
import { type Segment, splitFormulas } from "../../latex/delimiters.ts";
import type { Edge } from "../../latex/tree.ts";
import { UnwritableError } from "../errors.ts";
import { parseFormula } from "../notation/latex.ts";
import type { Sym } from "../notation/nodes.ts";
import { lettersOf } from "./typefaces.ts";
import { type PrintedGlyph, type Type, typeset } from "./typeset.ts";

/** What is never broken across lines: a word, a Chinese character, a formula, a blank to fill in, or a space. */
export interface Run {
  kind: "word" | "formula" | "display" | "blank" | "bracket" | "space";
  /** As Markdown. */
  text: string;
  glyphs: PrintedGlyph[];
  /** Over a formula's glyphs. */
  edges: Edge[];
  box: Box;
  baseline: number;
}

/** A line of print, from left to right. */
export type Line = Run[];

/** Something is wider than the column that it was to go in. Another page may have room for it. */
export class TooWideError extends UnwritableError {}

/** A blank, empty brackets, a space, a word, or any one character. */
const PROSE_RUN = /_{3,}|[(（] +[)）]|\s+|(?:\\\$|(?!___|\( +\))[!-~À-ɏ’])+|./gsu;
const CLOSING = /^[，。．、；：？！）”,.;:?!)]/;
const SPACE = 0.38;
const [UNDERSCORE, MAX_BLANK] = [1.5, 15];
const BRACKET = 2.6;

export const boxOfLine = (line: Line): Box => unionOf(line.map(({ box }) => box));

export function shiftLine(line: Line, dx: number, dy: number): Line {
  const move = (strokes: Stroke[]) => mapPoints(strokes, (x, y) => [x + dx, y + dy]);
  return line.map((run) => ({
    ...run,
    box: shiftBox(run.box, dx, dy),
    baseline: run.baseline + dy,
    glyphs: run.glyphs.map((glyph) => ({ ...glyph, outlines: move(glyph.outlines), lines: move(glyph.lines) })),
  }));
}

/** Each run of a paragraph of Markdown, at the origin. */
export function runsOf(markdown: string, type: Type, font: Sym["font"] = "upright"): Run[] {
  const segments = splitFormulas(markdown).flatMap((segment): Segment[] =>
    segment.latex === undefined ? (segment.source.match(PROSE_RUN) ?? []).map((source) => ({ source })) : [segment],
  );
  const texts = segments.map(({ source }) => source);
  return segments.map(({ source: text, latex, isDisplay: display }, i): Run => {
    const bare = (kind: Run["kind"], width: number): Run => ({
      kind,
      text,
      glyphs: [],
      edges: [],
      box: [0, -1.15, width, 0.25],
      baseline: 0,
    });
    // Chinese type leaves next to no space around a formula, though Markdown has one.
    if (/^\s/.test(text))
      return bare("space", /[\u3000-\u9fff]/.test(`${texts[i - 1]?.at(-1)}${texts[i + 1]?.[0]}`) ? SPACE / 3 : SPACE);
    if (text.startsWith("___")) {
      const width = Math.min(MAX_BLANK, UNDERSCORE * text.length);
      const rule = { label: "_", font, outlines: [], lines: [[0.1, width - 0.1].map((x) => [x, 0.2] as const)] };
      return { ...bare("blank", width), glyphs: [rule] };
    }
    if (latex !== undefined) {
      const formula = parseFormula(latex, display);
      const set = typeset(formula, display ? { ...type, fractionScale: 1 } : type);
      const box: Box = [set.box[0] - 0.08, set.box[1], set.box[2] + 0.08, set.box[3]];
      return { kind: display ? "display" : "formula", text, ...set, box, baseline: 0 };
    }
    const run = bare(text.includes(" ") ? "bracket" : "word", 0);
    for (const label of text.replace(/\\\$/g, "$").replace(/ +/, " ")) {
      const { outlines, advance } =
        label === " " ? { outlines: [], advance: BRACKET } : lettersOf({ label, text: label, font }, type.fonts);
      if (label !== " ")
        run.glyphs.push({ label, font, outlines: mapPoints(outlines, (x, y) => [x + run.box[2], y]), lines: [] });
      run.box[2] += advance;
    }
    return run;
  });
}

export const widthOfRuns = (runs: Run[]): number => sum(runs.map(({ box }) => widthOf(box)));

/** Sets runs side by side, from x = 0. */
export function lineOf(runs: Run[]): Line {
  let x = 0;
  return runs.flatMap((run) => {
    x += widthOf(run.box);
    return shiftLine([run], x - run.box[2], 0);
  });
}

/** Breaks runs into lines of a width, each at the origin. Lines after the first are set in by `indent`. */
export function breakLines(runs: Run[], width: number, indent = 0): Line[] {
  const lines: Run[][] = [[]];
  for (const run of runs) {
    if (widthOf(run.box) > width - indent) throw new TooWideError(`${run.text} is wider than the column`);
    const line = lines[lines.length - 1];
    // Closing punctuation hangs in the margin rather than begin a line.
    const room = width - (lines.length > 1 ? indent : 0) + (CLOSING.test(run.text) ? EM : 0);
    const alone = run.kind === "display" || line.at(-1)?.kind === "display";
    if (line.length > 0 && (alone || widthOfRuns([...line, run]) > room)) lines.push([]);
    if (run.kind !== "space" || lines[lines.length - 1].length > 0) lines[lines.length - 1].push(run);
  }
  return lines
    .filter((line) => line.length > 0)
    .map((line, i) => {
      const left = line[0].kind === "display" ? (width - widthOfRuns(line)) / 2 : i > 0 ? indent : 0;
      return shiftLine(lineOf(line), left, 0);
    });
}

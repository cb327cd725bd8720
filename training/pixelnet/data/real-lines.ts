import { readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { packageFile } from "../../../src/base/package-files.ts";
import { sum } from "../../../src/base/stats.ts";
import type { Box } from "../../../src/image/geometry.ts";
import { crop, fromSharp, type Raster } from "../../../src/image/raster.ts";
import { COLUMN_RULE } from "../../../src/latex/tree.ts";
import { inkLabel } from "../../mathnet/data/labels.ts";
import { characterLabels } from "./characters.ts";
import { Typesetter, UnsupportedError } from "./mathjax.ts";
import { printedTree } from "./printed-tree.ts";
import type { Sample } from "./sample.ts";

const LINE_LABELS = packageFile("training/pixelnet/lines.tsv");
/** One page in so many is kept out of training, to fit the ranker on. The trainer's `is_held_out` is the same. */
const HELD_OUT_ONE_IN = 7;
export const isHeldOut = (page: string): boolean => sum(Buffer.from(page)) % HELD_OUT_ONE_IN === 0;

/** The functions that handwriting is labelled with as one symbol each. */
const WHOLE_NAMES = ["sin", "cos", "tan", "log", "lim"];

/** A labelled crop of a page in the training folder. `turn` is clockwise, and comes before `box`. */
export interface LineLabel {
  page: string;
  turn: number;
  box: Box;
  isPrinted: boolean;
  latex: string;
}

export function readLineLabels(path = LINE_LABELS): LineLabel[] {
  const [, ...rows] = readFileSync(path, "utf8").trim().split("\n");
  return rows.map((row) => {
    const [page, turn, box, kind, latex] = row.split("\t");
    return { page, turn: Number(turn), box: box.split(" ").map(Number) as Box, isPrinted: kind === "print", latex };
  });
}

/** Each labelled line with its symbol tree. A label that has none is reported and passed over. */
export async function* realLines(folder: string, lines: LineLabel[]): AsyncGenerator<Sample> {
  const typesetter = new Typesetter("tex");
  const labelOf = await characterLabels(typesetter);
  let open: { key: string; picture: Raster } | undefined;
  for (const { page, turn, box, isPrinted, latex } of lines) {
    const key = `${page} ${turn}`;
    if (open?.key !== key)
      open = { key, picture: await fromSharp(sharp(join(folder, page)).autoOrient().rotate(turn), 1) };
    try {
      const drawing = await typesetter.draw(forMathJax(latex), true);
      const { symbols, edges } = printedTree(drawing, labelOf, isPrinted ? [] : WHOLE_NAMES);
      const labels = symbols.map(({ label }) => (isPrinted ? label : inkLabel(label)));
      const styles = symbols.map(({ style }) => (isPrinted ? style : "handwritten"));
      yield { picture: crop(open.picture, box), labels, styles, edges, source: { page, latex } };
    } catch (error) {
      if (!(error instanceof UnsupportedError)) throw error;
      console.error(`${page}: passing over ${latex}, as ${error.message}`);
    }
  }
}

function forMathJax(latex: string): string {
  const plain = latex.replace(
    /\\textcircled\{(\d)\}/g,
    (_, digit) => `\\text{${String.fromCodePoint(0x245f + Number(digit))}}`,
  );
  return plain.includes(COLUMN_RULE) ? `\\begin{array}{r}${plain}\\end{array}` : plain;
}

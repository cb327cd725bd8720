// The page network finds a line's formulas and drafts each from its glyphs. The formula recogniser reads the doubtful ones.
import { clamp, mean } from "../../base/stats.ts";
import { graphOf, meanConfidence } from "../glyphs/grids.ts";
import { likeliest } from "../glyphs/likely.ts";
import { type Box, pixelBox, unionOf } from "../../image/geometry.ts";
import { crop, type Raster } from "../../image/raster.ts";
import { type Draft, draftPredictions } from "../formula/predictions.ts";
import type { Token } from "./token.ts";

/** Gives the LaTeX of a crop of print whose digits are `digit` pixels high. */
export type PrintReader = (crop: Raster, digit: number, draft: Draft) => Promise<string | undefined>;

/** In heights of a digit: the paper that is cut out with a formula, and the least that is left to its neighbours. */
const MARGIN = { side: 0.35, top: 0.3, bottom: 0.2, clearance: 0.08 };
/** A draft is taken as it is if no glyph is less sure than this. */
const SURE_GLYPH = 0.93;
/** For the bars, root signs and accents that the page network does not see, but infers from the glyphs that they hold. */
const INFERRED = 0.95;

/** The recogniser's reading of a formula among a line's tokens, or undefined if the draft stands. */
export async function readFormula(
  formula: Token[],
  line: readonly Token[],
  page: Raster,
  read: PrintReader,
): Promise<string | undefined> {
  const glyphs = formula.flatMap((token) => token.grid?.rows.flat() ?? token);
  if (formula.length === 1 && !formula[0].grid) return undefined;
  if (glyphs.every(({ objectness, confidence }) => Math.min(objectness, confidence) > SURE_GLYPH)) return undefined;
  const { boxes, ...tree } = graphOf([likeliest(formula)]);
  const digit = mean(glyphs.map((glyph) => glyph.digit));
  const [left, top, right, bottom] = unionOf(boxes);
  const start = line.indexOf(formula[0]);
  const [before, after] = [line[start - 1]?.box[2] ?? -Infinity, line[start + formula.length]?.box[0] ?? Infinity];
  const around: Box = [
    clamp(before + MARGIN.clearance * digit, left - MARGIN.side * digit, left - 1),
    top - MARGIN.top * digit,
    clamp(after - MARGIN.clearance * digit, right + 1, right + MARGIN.side * digit),
    bottom + MARGIN.bottom * digit,
  ];
  const region = pixelBox(around, page);
  const reading = {
    tree,
    boxes: boxes.map((box) => box.map((edge, side) => edge - region[side % 2]) as Box),
    confidence: meanConfidence(formula) ** glyphs.length,
  };
  const labels = tree.labels.map((label, at) => {
    const classProbabilities = glyphs.find(({ box }) => box === boxes[at])?.classProbabilities ?? new Map<string, number>();
    // The text recogniser or the notation may have overruled the glyph's likeliest label.
    const own = Math.max(0, ...classProbabilities.values()) || INFERRED;
    return new Map([...classProbabilities, [label, own] as const].map(([name, probability]) => [name, Math.log(probability)]));
  });
  return read(crop(page, region), digit, { readings: [reading], predictions: draftPredictions(reading, labels) });
}

// The page network finds a line's formulas and drafts each from its glyphs. The formula recogniser reads the doubtful ones.

import { clamp, mean } from "../../base/stats.ts";
import type { Span } from "../../document/spans.ts";
import { mapSymbols } from "../../document/spans.ts";
import { type Box, overlapOf, pixelBox, shiftBox, unionOf } from "../../image/geometry.ts";
import { crop, type Raster } from "../../image/raster.ts";
import { writeLatex } from "../../latex/write.ts";
import { type Draft, draftPredictions } from "../formula/predictions.ts";
import type { Formula } from "../formula/recogniser.ts";
import { spanOf } from "../formula/span.ts";
import { confidencesOf, graphOf, meanConfidence } from "../glyphs/grids.ts";
import { likeliest } from "../glyphs/likely.ts";
import { alternativesOf, type Token } from "./token.ts";

/** Reads a crop of print whose digits are about `digit` pixels high, with the help of a draft if there is one. */
export type PrintReader = (crop: Raster, digit: number, draft?: Draft) => Promise<Formula | undefined>;

/** In heights of a digit: the paper that is cut out with a formula, and the least that is left to its neighbours. */
const MARGIN = { side: 0.35, top: 0.3, bottom: 0.2, clearance: 0.08 };
/** A draft is taken as it is if no glyph is less sure than this. */
const SURE_GLYPH = 0.93;
/** For the bars, root signs and accents that the page network does not see, but infers from the glyphs that they hold. */
const INFERRED = 0.95;
/** A symbol and a glyph are one if this share of their boxes' union is in both. */
const SAME_PLACE = 0.3;

const glyphsOf = (formula: Token[]): Token[] => formula.flatMap((token) => token.grid?.rows.flat() ?? token);

/** A formula's tree as its glyphs give it, with the glyph of each symbol that has one. */
function draftOf(formula: Token[]) {
  const { boxes, ...tree } = graphOf([formula.every(({ setting }) => setting) ? formula : likeliest(formula)]);
  const byBox = new Map(glyphsOf(formula).map((glyph) => [glyph.box.join(), glyph]));
  return { tree, boxes, glyphs: boxes.map((box) => byBox.get(box.join())) };
}

/** A formula as the page network alone reads it. */
export function draftSpan(formula: Token[]): Span {
  const { tree, boxes, glyphs } = draftOf(formula);
  const symbols = tree.labels.map((label, at) => {
    const glyph = glyphs[at];
    const others = glyph ? alternativesOf({ ...glyph, label }) : [];
    const probability = glyph ? confidencesOf(glyph)[0] : meanConfidence(formula);
    return { label, box: boxes[at], probability, alternatives: others };
  });
  return spanOf(
    { latex: writeLatex(tree, boxes), symbols, edges: tree.edges },
    [0, 0],
    formula.every(({ setting }) => setting) ? "layer" : "glyphs",
  );
}

/** A formula among a line's tokens: its draft or, if that is doubtful, the recogniser's reading. */
export async function readFormula(formula: Token[], line: readonly Token[], page: Raster, read?: PrintReader) {
  if (formula[0].formula) return formula[0].formula;
  const all = glyphsOf(formula);
  const isSure = all.every(({ objectness, confidence }) => Math.min(objectness, confidence) > SURE_GLYPH);
  if (!read || isSure || (formula.length === 1 && !formula[0].grid)) return draftSpan(formula);
  const { tree, boxes, glyphs } = draftOf(formula);
  const digit = mean(all.map((glyph) => glyph.digit));
  const start = line.indexOf(formula[0]);
  const region = pixelBox(withMargins(unionOf(boxes), digit, line[start - 1], line[start + formula.length]), page);
  const reading = {
    tree,
    boxes: boxes.map((box) => shiftBox(box, -region[0], -region[1])),
    confidence: meanConfidence(formula) ** all.length,
  };
  const labels = tree.labels.map((label, at) => {
    const seen = glyphs[at]?.classProbabilities ?? new Map<string, number>();
    // The text recogniser or the notation may have overruled the glyph's likeliest label.
    const own = Math.max(0, ...seen.values()) || INFERRED;
    return new Map([...seen, [label, own] as const].map(([name, probability]) => [name, Math.log(probability)]));
  });
  const draft = { readings: [reading], predictions: draftPredictions(reading, labels) };
  const recognised = await read(crop(page, region), digit, draft);
  if (!recognised) return draftSpan(formula);
  // The recogniser's probabilities take the draft for granted, so they would hide that its glyphs were doubtful.
  const [span] = mapSymbols([spanOf(recognised, [region[0], region[1]])], (symbol) => {
    const glyph = all.find(({ box }) => symbol.inSheet && overlapOf(box, symbol.inSheet) > SAME_PLACE);
    return { ...symbol, probability: meanConfidence(glyph ? [glyph] : formula) };
  });
  return span;
}

function withMargins([left, top, right, bottom]: Box, digit: number, before?: Token, after?: Token): Box {
  return [
    clamp((before?.box[2] ?? -Infinity) + MARGIN.clearance * digit, left - MARGIN.side * digit, left - 1),
    top - MARGIN.top * digit,
    clamp((after?.box[0] ?? Infinity) - MARGIN.clearance * digit, right + 1, right + MARGIN.side * digit),
    bottom + MARGIN.bottom * digit,
  ];
}

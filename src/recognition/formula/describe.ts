// From a chosen tree to its symbols, each with a style, a probability, alternatives and strokes.
import { maxBy, sigmoid } from "../../base/stats.ts";
import { areaOf, type Box, grow, sharedArea } from "../../image/geometry.ts";
import { boundsOf } from "../../ink/strokes.ts";
import { type Opinions, pooled } from "./candidates.ts";
import { predictionsOf } from "./pixels/decoding.ts";
import type { Style } from "./pixels/styles.ts";
import { type Draft, matchBoxes, type PlacedTree } from "./predictions.ts";
import { oddsOf, type ReadSymbol, type SymbolGraph } from "./symbols.ts";

/** In heights of a digit: how far a stroke may reach out of its symbol's box, and the width of its line. */
const [OVERHANG, PEN] = [0.15, 0.1];
/** The share of a stroke's box that must lie within its symbol's. */
const MOSTLY = 0.35;
/** A neat hand's letters are not upright type, but a hand can write these. */
const BY_HAND: Style[] = ["blackboard", "script"];

export function graphOfDraft({ tree, boxes, groups }: PlacedTree, draft: Draft, digit: number): SymbolGraph {
  const strokes = groups ?? groupsIn(boxes, draft, digit);
  const symbols = matchBoxes(boxes, draft.predictions, digit).map(
    (match, at): ReadSymbol => ({
      label: tree.labels[at],
      style: "handwritten",
      box: boxes[at],
      ...oddsOf(tree.labels[at], draft.predictions.labels[match] ?? new Map()),
      strokes: [...strokes[at]],
    }),
  );
  return { symbols, edges: tree.edges };
}

/** A symbol's probabilities are all readers' together, or the draft's if the pixel reader has not seen it. */
export function graphMaker(opinions: Opinions, isPrinted: boolean): (reading: PlacedTree) => SymbolGraph {
  const { digit, pixels, draft = NO_DRAFT } = opinions;
  const predictions = predictionsOf(pooled(opinions));
  return (reading) => {
    const matches = matchBoxes(reading.boxes, predictions, digit);
    const { symbols, edges } = graphOfDraft(reading, draft, digit);
    const seen = symbols.map((symbol, at): ReadSymbol => {
      const match = matches[at];
      if (match < 0) return isPrinted ? { ...symbol, style: "italic" } : symbol;
      const style = isPrinted || BY_HAND.includes(pixels.styles[match]) ? pixels.styles[match] : symbol.style;
      return {
        ...symbol,
        style,
        ...oddsOf(symbol.label, predictions.labels[match], sigmoid(predictions.objectness[match])),
      };
    });
    return { symbols: seen, edges };
  };
}

const NO_DRAFT: Draft = { readings: [], predictions: { boxes: [], objectness: [], labels: [], edge: () => 0 } };

/** Gives each stroke to the symbol whose box it fills best, of those that it lies mostly within. */
function groupsIn(boxes: PlacedTree["boxes"], { strokes = [] }: Draft, digit: number): number[][] {
  const groups = boxes.map((): number[] => []);
  const grown = boxes.map((box) => box && grow(box, OVERHANG * digit));
  for (const [stroke, { points }] of strokes.entries()) {
    const own = grow(boundsOf([points]), (PEN * digit) / 2);
    const fit = (box?: Box) =>
      box && sharedArea(own, box) > MOSTLY * areaOf(own) ? sharedArea(own, box) ** 3 / areaOf(box) : 0;
    const best = maxBy(grown.keys(), (symbol) => fit(grown[symbol])) ?? 0;
    if (fit(grown[best]) > 0) groups[best].push(stroke);
  }
  return groups;
}

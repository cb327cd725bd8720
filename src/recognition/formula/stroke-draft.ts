// The stroke reader's result, placed on the upload so that it can be set beside the pixel reader's.
import { unionOf } from "../../image/geometry.ts";
import type { StrokePart } from "../../ink/cut.ts";
import { boundsOf, type Stroke, typicalSize } from "../../ink/strokes.ts";
import { type Draft, draftPredictions, type PlacedTree } from "./predictions.ts";
import type { PreparedInk } from "./prepare.ts";
import { digitAmong } from "./size.ts";
import type { Recognition } from "./stroke-reader.ts";

export interface StrokeDraft extends Required<Draft> {
  digit: number;
}

export function draftOfStrokes(recognition: Recognition, ink: PreparedInk): StrokeDraft {
  const strokes = recognition.parts.map((part, index) => sourceOf(part, index, ink));
  const strokeBoxes = strokes.map(({ points }) => boundsOf([points]));
  const readings = [recognition, ...recognition.alternatives].map(({ tree, groups, confidence }) => ({
    tree,
    groups,
    confidence,
    boxes: groups.map((group) => (group.length > 0 ? unionOf(group.map((at) => strokeBoxes[at])) : undefined)),
  }));
  const predictions = draftPredictions(readings[0], recognition.labels);
  return {
    strokes,
    readings,
    predictions,
    digit: digitOf(
      readings[0],
      strokes.map(({ points }) => points),
    ),
  };
}

function sourceOf({ stroke, from, to }: StrokePart, index: number, { sources, traced }: PreparedInk) {
  return traced ? { id: String(index), index, points: sources[stroke].points.slice(from, to + 1) } : sources[stroke];
}

/** A flat or tiny symbol may be all that shows the size, so the strokes have a say too. */
function digitOf(reading: PlacedTree, strokes: Stroke[]): number {
  return Math.max(digitAmong(reading) ?? 0, 0.8 * typicalSize(strokes)) || 1;
}

// Two finders look for figures. The detector knows what one looks like and where it ends. The finder of drawings sees
// finer ink, and knows print from a pupil's sketch.
import { areaOf, type Box, sharedArea, unionOf } from "../image/geometry.ts";
import type { Detection } from "./detector.ts";
import type { Drawing } from "./figures.ts";

/** A box lies in another if this share of it does. */
const INSIDE = 0.6;
/** A less confident detection is none. */
const LEAST_DETECTED = 0.25;
/** The share of its confidence that a drawing keeps if the detector sees no figure there. */
const UNCONFIRMED = 0.4;
/** How much of the way to certainty a sure drawing takes a detection. */
const SUPPORT = 0.4;

const liesIn = (inner: Box, outer: Box): boolean => sharedArea(inner, outer) > INSIDE * areaOf(inner);

/** The figures that both finders together make likely. With no detections at all, there was no detector. */
export function combineFigures(drawings: readonly Drawing[], detections: readonly Detection[]): Drawing[] {
  if (detections.length === 0) return [...drawings];
  const distinct: Detection[] = [];
  for (const one of detections
    .filter(({ confidence }) => confidence >= LEAST_DETECTED)
    .filter(({ label }) => label === "figure" || label === "table")
    .sort((a, b) => b.confidence - a.confidence))
    if (distinct.every(({ box }) => !liesIn(one.box, box) && !liesIn(box, one.box))) distinct.push(one);
  const figures = distinct.filter(({ label }) => label === "figure");
  const confirmed = figures.map(({ box, confidence }): Drawing => {
    const inside = drawings.filter((drawing) => liesIn(drawing.box, box));
    const around = drawings.filter((drawing) => liesIn(box, drawing.box));
    const support = SUPPORT * Math.max(0, ...[...inside, ...around].map((drawing) => drawing.confidence));
    return {
      box: unionOf([box, ...inside.map((drawing) => drawing.box)]),
      confidence: 1 - (1 - confidence) * (1 - support),
      isDetected: true,
    };
  });
  const others = drawings.filter((drawing) =>
    distinct.every(({ box }) => !liesIn(drawing.box, box) && !liesIn(box, drawing.box)),
  );
  return [...confirmed, ...others.map(({ box, confidence }) => ({ box, confidence: UNCONFIRMED * confidence }))];
}

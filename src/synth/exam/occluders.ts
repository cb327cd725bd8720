import type { Random } from "../../base/random.ts";
import { areaOf, type Box, centreOf, cornersOf, heightOf, pixelBox, widthOf } from "../../image/geometry.ts";
import type { InkMap } from "../../ink/draw.ts";
import { mapPoints, type Stroke } from "../../ink/strokes.ts";
import type { Colour } from "../render/paint.ts";
import { integer } from "../seeds.ts";

export interface Occluder {
  kind: "sticky-note" | "smear";
  outline: Stroke;
  colour: Colour;
}

const MIN_QUESTIONS = 3;
/** The share of occluders that lie across two questions rather than within one. */
const CROSSING = 0.1;
const COLOURS: Record<Occluder["kind"], Colour[]> = {
  "sticky-note": [
    [250, 235, 120],
    [250, 185, 200],
    [175, 225, 245],
    [190, 235, 170],
    [253, 253, 250],
  ],
  smear: [
    [35, 35, 45],
    [40, 50, 120],
    [110, 80, 55],
    [250, 250, 245],
  ],
};

/** One to three things that hide part of a page, given its questions' boxes. A page with few questions gets none. */
export function placeOccluders(questions: Box[], random: Random): Occluder[] {
  if (questions.length < MIN_QUESTIONS) return [];
  return Array.from({ length: integer(random, 1, 3) }, () => {
    const box = random.pick(questions);
    const half = [widthOf(box) * random.between(0.1, 0.42), Math.min(12, heightOf(box) * random.between(0.3, 0.5))];
    const centre = centreOf(box).map(
      (middle, axis) => middle + random.between(-1, 1) * (box[axis + 2] - middle - half[axis]),
    );
    if (random.chance(CROSSING)) [centre[1], half[1]] = [box[3], 1.5 * half[1]];
    const kind = random.chance(0.6) ? "sticky-note" : "smear";
    const tilt = random.normal(0.3 / half[0]);
    const [outline] = mapPoints([kind === "smear" ? blot(random) : cornersOf([-1, -1, 1, 1])], (x, y) => [
      centre[0] + half[0] * x - tilt * half[1] * y,
      centre[1] + half[1] * y + tilt * half[0] * x,
    ]);
    return { kind, outline, colour: random.pick(COLOURS[kind]) };
  });
}

function blot(random: Random): Stroke {
  const waves = [2, 3, 5, 9].map((count) => ({
    count,
    phase: random.between(0, 6),
    depth: random.between(0, 0.4) / count,
  }));
  return Array.from({ length: 72 }, (_, i) => {
    const angle = (i * Math.PI) / 36;
    const radius = waves.reduce(
      (total, { count, phase, depth }) => total + depth * Math.sin(count * angle + phase),
      0.9,
    );
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

/** The share of a box that no occluder covers. */
export function visibilityOf(box: Box, hidden: InkMap): number {
  const pixels = pixelBox(box, hidden);
  let covered = 0;
  for (let y = pixels[1]; y < pixels[3]; y++) {
    for (let x = pixels[0]; x < pixels[2]; x++) covered += hidden.data[y * hidden.width + x];
  }
  return Math.round(1000 * (1 - covered / 255 / (areaOf(pixels) || 1))) / 1000;
}

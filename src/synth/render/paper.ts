import type { Stroke } from "../../ink/strokes.ts";
import type { Random } from "../../random.ts";
import type { Colour, Pigment } from "./paint.ts";

export const PAPERS = ["plain", "ruled", "squared"] as const;
export type PaperKind = (typeof PAPERS)[number];

const TINTS: Colour[] = [
  [252, 252, 250],
  [250, 247, 236],
  [243, 246, 252],
  [244, 242, 235],
];
const RULE_COLOURS: Colour[] = [
  [110, 150, 200],
  [120, 120, 125],
  [110, 170, 130],
  [210, 120, 120],
];

export const paperColour = (random: Random): Colour => random.pick(TINTS);

export function rulePigment(random: Random): Pigment {
  return { colour: random.pick(RULE_COLOURS), opacity: random.between(0.4, 0.9), grain: 0.2 };
}

/** What is printed on the paper within `reach` of the origin, in heights of a digit. One rule is the baseline. */
export function rulesOf(kind: PaperKind, reach: number, random: Random): Stroke[] {
  if (kind === "plain") return [];
  const pitch = kind === "ruled" ? random.between(2, 3.2) : random.between(1.2, 1.9);
  const count = Math.ceil(reach / pitch);
  const offsets = (start: number) => Array.from({ length: 2 * count + 1 }, (_, i) => start + (i - count) * pitch);
  // In short pieces, since a long slanted segment is slow to draw.
  const steps = offsets(0);
  const across = offsets(random.between(0, 0.35)).map((y): Stroke => steps.map((x) => [x, y]));
  const down = offsets(random.between(0, pitch)).map((x): Stroke => steps.map((y) => [x, y]));
  return kind === "ruled" ? across : [...across, ...down];
}

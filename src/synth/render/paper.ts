import type { Random } from "../../base/random.ts";
import type { Box } from "../../image/geometry.ts";
import type { Stroke } from "../../ink/strokes.ts";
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

/** What is printed on the paper in and around an area, in heights of a digit. One rule runs along the baseline. */
export function rulesOf(kind: PaperKind, area: Box, random: Random): Stroke[] {
  if (kind === "plain") return [];
  const pitch = kind === "ruled" ? random.between(2, 3.2) : random.between(1.2, 1.9);
  const places = (from: number, to: number, offset: number) =>
    Array.from(
      { length: Math.ceil((to - from) / pitch) + 5 },
      (_, i) => offset + (Math.floor(from / pitch) + i - 2) * pitch,
    );
  const [xs, ys] = [
    places(area[0], area[2], random.between(0, pitch)),
    places(area[1], area[3], random.between(0, 0.35)),
  ];
  const across = ys.map((y): Stroke => xs.map((x) => [x, y]));
  const down = xs.map((x): Stroke => ys.map((y) => [x, y]));
  return kind === "ruled" ? across : [...across, ...down];
}

import type { Random } from "../../base/random.ts";
import { drawOnto, type InkMap } from "../../ink/draw.ts";
import type { Stroke } from "../../ink/strokes.ts";
import type { Colour, Pigment } from "./paint.ts";

export const PENS = ["ballpoint", "gel", "pencil", "red"] as const;
export type PenKind = (typeof PENS)[number];

export interface Ink extends Pigment {
  /** The line's width, in heights of a digit. */
  width: number;
}

type Range = [low: number, high: number];

const BLACK: Colour = [22, 22, 28];
const RECIPES: Record<PenKind, { colours: Colour[]; width: Range; opacity: Range; grain: number }> = {
  ballpoint: {
    colours: [BLACK, [28, 42, 135], [45, 50, 160]],
    width: [0.05, 0.075],
    opacity: [0.75, 0.95],
    grain: 0.3,
  },
  gel: { colours: [BLACK, BLACK, BLACK, [15, 30, 110]], width: [0.06, 0.1], opacity: [0.88, 1], grain: 0.08 },
  pencil: { colours: [[70, 70, 75]], width: [0.06, 0.1], opacity: [0.55, 0.9], grain: 0.55 },
  red: {
    colours: [
      [205, 30, 45],
      [225, 55, 75],
      [185, 35, 40],
    ],
    width: [0.055, 0.09],
    opacity: [0.8, 1],
    grain: 0.15,
  },
};

/** One pen of a kind. */
export function inkOf(kind: PenKind, random: Random): Ink {
  const { colours, width, opacity, grain } = RECIPES[kind];
  return { colour: random.pick(colours), width: random.between(...width), opacity: random.between(...opacity), grain };
}

/** Draws strokes, `width` pixels wide, as a hand presses: unevenly, and ever lighter as the pen lifts. */
export function press(map: InkMap, strokes: readonly Stroke[], width: number, random: Random): void {
  for (const stroke of strokes) {
    const pressed = Math.max(1, width * random.factor(0.1));
    const lift = Math.ceil(stroke.length * random.between(0.8, 0.98));
    const off = Math.ceil((lift + stroke.length) / 2);
    drawOnto(map, [stroke.slice(0, lift)], pressed);
    drawOnto(map, [stroke.slice(lift - 1, off)], 0.8 * pressed);
    drawOnto(map, [stroke.slice(off - 1)], 0.55 * pressed);
  }
}

import type { Random } from "../../base/random.ts";
import { type Box, heightOf, type Point, widthOf } from "../../image/geometry.ts";
import { mapBox } from "../../image/warp.ts";
import type { Design } from "./design.ts";

/** Where each point of the paper falls in the picture. */
export interface Viewpoint {
  width: number;
  height: number;
  /** About how many pixels high a printed digit is. */
  digit: number;
  toPicture(x: number, y: number): Point;
}

const SCAN_DIGIT = 16;
const SIDEWAYS_SHARE = 0.12;

export function scanner({ width, height }: Design, digit = SCAN_DIGIT): Viewpoint {
  const [across, down] = [width, height].map((side) => Math.round(side * digit));
  return { width: across, height: down, digit, toPicture: (x, y) => [x * digit, y * digit] };
}

/** A phone held over a sheet that does not lie flat. All of `content` stays in the picture. */
export function phone({ width, height, spread }: Design, content: Box, random: Random): Viewpoint {
  const [curl, wave, phase] = [random.normal(0.012), random.normal(0.003), random.between(0, 6)];
  const fold = spread ? random.between(0, 0.025) : 0;
  const [leanX, leanY] = [random.normal(0.05), random.normal(0.08) - 0.05];
  const turn = random.normal(0.02) + (random.chance(SIDEWAYS_SHARE) ? (random.pick([-1, 1]) * Math.PI) / 2 : 0);
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];

  function project([x, y]: Point): Point {
    const [u, v] = [x / width - 0.5, y / height - 0.5];
    // Paper that lifts off the desk comes nearer to the lens, and is seen a little from below.
    const lift = 4 * curl * u * u + wave * Math.sin(7 * u + 3 * v + phase) - fold * Math.exp(-12 * Math.abs(u));
    const distance = 1 + leanX * u + leanY * v - lift;
    const [across, down] = [(u * width) / distance, ((v - 0.6 * lift) * height) / distance];
    return [cos * across - sin * down, sin * across + cos * down];
  }

  const seen = mapBox(content, project);
  const margin = () => random.between(1, 8);
  const frame: Box = [seen[0] - margin(), seen[1] - margin(), seen[2] + margin(), seen[3] + margin()];
  const digit = spread ? random.between(11, 15) : random.between(13, 19);
  return {
    width: Math.round(widthOf(frame) * digit),
    height: Math.round(heightOf(frame) * digit),
    digit,
    toPicture(x, y) {
      const point = project([x, y]);
      return [(point[0] - frame[0]) * digit, (point[1] - frame[1]) * digit];
    },
  };
}

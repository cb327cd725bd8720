// What a pen leaves on a paper besides text. Lengths are in heights of a printed digit.

import type { Random } from "../../base/random.ts";
import { mapPoints, type Point, resample, type Stroke } from "../../ink/strokes.ts";
import { scribble } from "../render/clutter.ts";
import { inventDiagram } from "./figures.ts";

const curve = (count: number, at: (t: number) => Point): Stroke =>
  Array.from({ length: count + 1 }, (_, i) => at(i / count));

/** Bends strokes by smooth waves of about this length and depth. */
export function wobbled(strokes: readonly Stroke[], length: number, depth: number, random: Random): Stroke[] {
  const [a, b, c, d] = Array.from({ length: 4 }, () => random.between(0, 6.3));
  const [across, down, turn] = [random.normal(depth), random.normal(depth), (6.3 / length) * random.factor(0.3)];
  return mapPoints(strokes, (x, y) => [
    x + across * Math.sin(turn * y + a) * Math.cos(0.7 * turn * x + b),
    y + down * Math.sin(turn * x + c) * Math.cos(0.7 * turn * y + d),
  ]);
}

function line(length: number, angle: number, random: Random): Stroke {
  const bow = length * random.normal(0.025);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return curve(20, (t) => [
    t * length * cos - bow * Math.sin(3.14 * t) * sin,
    t * length * sin + bow * Math.sin(3.14 * t) * cos,
  ]);
}

function ring(random: Random): Stroke[] {
  const [width, height] = [random.between(0.9, 4), random.between(0.8, 1.5)];
  const [start, turns, drift] = [random.between(0, 6.3), random.between(0.85, 1.3), random.normal(0.15)];
  return [
    curve(40, (t) => [
      (width + drift * t) * Math.cos(start + 6.3 * turns * t),
      (height + drift * t) * Math.sin(start + 6.3 * turns * t),
    ]),
  ];
}

function wavyLine(random: Random): Stroke[] {
  const [length, pitch, depth] = [random.between(3, 14), random.between(0.8, 1.8), random.between(0.1, 0.3)];
  return [curve(120, (t) => [t * length, depth * Math.sin((6.3 * t * length) / pitch)])];
}

function sketch(random: Random): Stroke[] {
  const [width, height] = [random.between(4, 12), random.between(4, 11)];
  return inventDiagram(random).lines.flatMap((stroke) => {
    const [dx, dy, reach] = [random.normal(0.12), random.normal(0.12), random.factor(0.04)];
    const placed = mapPoints([resample(stroke, 30)], (x, y) => [dx + reach * width * x, dy + reach * height * y]);
    return wobbled(placed, 7, 0.22, random);
  });
}

function tick(random: Random): Stroke[] {
  const size = random.between(0.7, 3.5);
  const down = line(size, random.between(0.7, 1.3), random);
  const [x, y] = down[down.length - 1];
  const [up] = mapPoints([line(size * random.between(1.5, 5), -random.between(0.5, 1), random)], (u, v) => [
    x + u,
    y + v,
  ]);
  return [[...down, ...up]];
}

function cross(random: Random): Stroke[] {
  const size = random.between(1.2, 5);
  return [
    line(size, random.between(0.6, 1.1), random),
    ...mapPoints([line(size, random.between(2, 2.5), random)], (x, y) => [x + 0.65 * size, y]),
  ];
}

export function inventGradingMark(random: Random): Stroke[] {
  return random.pick([tick, tick, cross])(random);
}

export function inventDoodle(random: Random): Stroke[] {
  const kinds = [
    ring,
    ring,
    wavyLine,
    sketch,
    sketch,
    tick,
    cross,
    () => [line(random.between(3, 18), random.normal(0.02), random)],
    () => [line(random.between(3, 18), random.normal(0.02), random)],
    () => [line(random.between(1.5, 4), random.between(0.4, 2.7), random)],
    () => [line(random.between(2, 16), random.between(0, 3.14), random)],
    () => [scribble([0, 0, random.between(1, 6), random.between(0.8, 2)], random)],
    () =>
      mapPoints([scribble([0, 0, random.between(1, 2), random.between(0.8, 3)], random)], (x, y) => [y - 0.3 * x, x]),
  ];
  return random.pick(kinds)(random);
}

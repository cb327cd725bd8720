// Made-up diagrams, in a unit square with y downward.

import type { Random } from "../../base/random.ts";
import type { Point, Stroke } from "../../ink/strokes.ts";
import { integer } from "../seeds.ts";

export interface Diagram {
  lines: Stroke[];
  /** Formulas, each with the place of its middle. */
  captions: [latex: string, at: Point][];
}

const between = ([x, y]: Point, [u, v]: Point, share: number): Point => [x + share * (u - x), y + share * (v - y)];

function curve(at: (t: number) => Point, count = 40): Stroke {
  return Array.from({ length: count + 1 }, (_, i) => at(i / count));
}

function dashed(from: Point, to: Point): Stroke[] {
  const count = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / 0.06);
  return Array.from({ length: count }, (_, i) => [between(from, to, i / count), between(from, to, (i + 0.6) / count)]);
}

/** Named points, joined in pairs such as `AB`; hidden edges are dashed. Names stand off, away from the middle. */
function joined(points: Record<string, Point>, edges: string, hidden = ""): Diagram {
  const ends = (list: string) => (list.match(/\w\w/g) ?? []).map(([from, to]) => [points[from], points[to]]);
  const outside = ([x, y]: Point): Point => between([x, y], [0.5, 0.5], -0.09 / Math.hypot(x - 0.5, y - 0.5));
  return {
    lines: [...ends(edges), ...ends(hidden).flatMap(([from, to]) => dashed(from, to))],
    captions: Object.entries(points).map(([name, at]) => [
      name.replace(/[a-z]/, (l) => `${l.toUpperCase()}_1`),
      outside(at),
    ]),
  };
}

function triangle(random: Random): Diagram {
  const [A, B, C]: Point[] = [
    [random.between(0.15, 0.8), 0.12],
    [0.1, 0.85],
    [0.9, random.between(0.7, 0.85)],
  ];
  return joined({ A, B, C, D: between(B, C, random.between(0.3, 0.7)), E: between(A, C, 0.5) }, "AB BC CA AD", "DE");
}

function pyramid(random: Random): Diagram {
  const [depth, back] = [random.between(0.18, 0.3), random.between(0.58, 0.68)];
  const [P, A, B, C, D]: Point[] = [
    [random.between(0.3, 0.6), 0.1],
    [0.1 + depth, back],
    [0.1, 0.88],
    [0.9 - depth, 0.88],
    [0.9, back],
  ];
  return joined({ P, A, B, C, D, M: between(P, C, 0.4) }, "PB PC PD BC CD BM", "PA AB AD AC");
}

/** A box, or a frustum if it tapers. */
function cuboid(random: Random): Diagram {
  const [depth, taper] = [random.between(0.15, 0.26), random.pick([0, 0, 0.45])];
  const floor: Point[] = [
    [0.12, 0.88],
    [0.88 - depth, 0.88],
    [0.88, 0.88 - depth],
    [0.12 + depth, 0.88 - depth],
  ];
  const [[A, B, C, D], [a, b, c, d]] = [
    floor,
    floor.map(([x, y]): Point => between([x, y - 0.76 + depth], [0.5, 0.25], taper)),
  ];
  return joined(
    { A, B, C, D, a, b, c, d },
    "AB BC ab bc cd da Aa Bb Cc",
    `AD DC Dd ${random.pick(["Bd", "Ac", "aC"])}`,
  );
}

function circle(random: Random): Diagram {
  const onRim = (turn: number): Point => [
    0.5 + 0.38 * Math.cos(2 * Math.PI * turn),
    0.5 + 0.38 * Math.sin(2 * Math.PI * turn),
  ];
  const [A, B, C, D] = [0.5, 0, random.between(0.6, 0.9), random.between(0.1, 0.4)].map(onRim);
  const { lines, captions } = joined({ A, B, C, D }, "AB AC BC CD");
  return { lines: [...lines, curve(onRim)], captions: [...captions, ["O", [0.47, 0.58]]] };
}

function cone(random: Random): Diagram {
  const depth = random.between(0.06, 0.13);
  const onRim = (turn: number): Point => [
    0.5 + 0.38 * Math.cos(turn * Math.PI),
    0.78 + depth * Math.sin(turn * Math.PI),
  ];
  const [S, A, B, C]: Point[] = [[0.5, 0.1], onRim(1), onRim(0), onRim(random.between(0.3, 0.7))];
  const { lines, captions } = joined({ S, A, B, C, O: [0.5, 0.78] }, "SA SB SC", "AB SO OC");
  const farSide = Array.from({ length: 12 }, (_, i) => curve((t) => onRim(1 + (i + 0.6 * t) / 12), 3));
  return { lines: [...lines, curve(onRim), ...farSide], captions };
}

function axes([x, y]: Point): Diagram {
  const lines: Stroke[] = [
    [
      [0.03, y],
      [0.95, y],
    ],
    [
      [0.9, y - 0.02],
      [0.95, y],
      [0.9, y + 0.02],
    ],
    [
      [x, 0.97],
      [x, 0.05],
    ],
    [
      [x - 0.02, 0.1],
      [x, 0.05],
      [x + 0.02, 0.1],
    ],
  ];
  return {
    lines,
    captions: [
      ["x", [0.93, y + 0.07]],
      ["y", [x - 0.07, 0.07]],
      ["O", [x - 0.06, y + 0.07]],
    ],
  };
}

function graph(random: Random): Diagram {
  const { lines, captions } = axes([random.between(0.2, 0.5), random.between(0.5, 0.65)]);
  const [phase, waves] = [random.between(0, 6), random.between(4, 11)];
  const height = random.pick([
    (t: number) => 0.55 + 0.28 * Math.sin(phase + waves * t),
    (t: number) => 0.85 - 2.8 * (t - 0.5) ** 2,
    (t: number) => 0.55 - 0.45 * Math.exp(waves * (t - 1)),
  ]);
  return { lines: [...lines, curve((t) => [0.1 + 0.75 * t, height(t)])], captions };
}

function histogram(random: Random): Diagram {
  const diagram = axes([0.14, 0.84]);
  const count = integer(random, 3, 5);
  for (let bar = 0; bar < count; bar++) {
    const [left, right, top] = [
      0.2 + (0.62 * bar) / count,
      0.2 + (0.62 * (bar + 1)) / count,
      random.between(0.2, 0.75),
    ];
    diagram.lines.push(
      [
        [left, 0.84],
        [left, top],
        [right, top],
        [right, 0.84],
      ],
      ...dashed([0.14, top], [left, top]),
    );
    diagram.captions.push([`${bar + 1}`, [(left + right) / 2, 0.92]]);
  }
  return diagram;
}

export function inventDiagram(random: Random): Diagram {
  return random.pick([triangle, pyramid, cuboid, cuboid, cone, circle, graph, graph, histogram])(random);
}

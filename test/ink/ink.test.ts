import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { draw } from "../../src/ink/draw.ts";
import { distanceBetween, lengthOf, type Point, resample, type Stroke, typicalSize } from "../../src/ink/strokes.ts";
import { trace } from "../../src/ink/trace.ts";
import { seeded } from "../support.ts";

const point = fc.tuple(fc.integer({ min: 0, max: 120 }), fc.integer({ min: 0, max: 120 }));
const stroke = fc.array(point, { minLength: 1, maxLength: 4 });
const path = (...points: Point[]): Stroke => points;
const ring = Array.from(
  { length: 41 },
  (_, i): Point => [30 * Math.cos((i * Math.PI) / 20), 30 * Math.sin((i * Math.PI) / 20)],
);

it("resamples a stroke from end to end without lengthening it", () => {
  fc.assert(
    fc.property(stroke, (points) => {
      const even = resample(points, 16);
      expect([even.length, even[0], even.at(-1)]).toEqual([16, points[0], points.at(-1)]);
      const longest = Math.max(...even.slice(1).map((next, i) => distanceBetween(even[i], next)));
      expect(longest).toBeLessThanOrEqual(lengthOf(points) / 15 + 1e-9);
    }),
    seeded(100),
  );
});

it("sizes writing by its strokes and not its dots", () => {
  expect(
    typicalSize([path([0, 0], [0, 40]), path([9, 0], [9, 40]), path([20, 40]), path([30, 40]), path([40, 40])]),
  ).toBe(40);
  expect(typicalSize([path([5, 5])])).toBe(1);
});

describe("tracing", () => {
  it.each([
    ["a dot", [path([0, 0])], 1],
    ["a ring", [ring], 1],
    ["a corner", [path([0, 0], [0, 50], [40, 50])], 1],
    ["a plus", [path([0, 30], [60, 30]), path([30, 0], [30, 60])], 2],
    ["a cross", [path([0, 0], [50, 60]), path([50, 0], [0, 60])], 2],
    ["a T", [path([0, 0], [60, 0]), path([30, 0], [30, 60])], 2],
  ])("finds the strokes of %s with any pen", (_, strokes, count) => {
    for (const pen of [1.5, 3, 6]) expect(trace(draw(strokes, 1, pen).pixels)).toHaveLength(count);
  });

  it("stays on the ink and misses little of it", () => {
    const near = (strokes: Stroke[]) => {
      const points = strokes.flatMap((one) => resample(one, Math.ceil(lengthOf(one)) + 2));
      return (from: Point) => points.some((to) => distanceBetween(from, to) < 6);
    };
    fc.assert(
      fc.property(fc.array(stroke, { minLength: 1, maxLength: 3 }), (strokes) => {
        const drawn = draw(strokes, 1, 2.5);
        const traced = trace(drawn.pixels);
        expect(traced.flat().every(near(drawn.strokes))).toBe(true);
        const samples = drawn.strokes.flatMap((one) => resample(one, 20));
        expect(samples.filter(near(traced)).length).toBeGreaterThanOrEqual(0.85 * samples.length);
      }),
      seeded(60),
    );
  });
});

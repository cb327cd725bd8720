import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sum } from "../../src/base/stats.ts";
import { createRaster } from "../../src/image/raster.ts";
import { drawOnto } from "../../src/ink/draw.ts";
import {
  distanceBetween,
  likeness,
  nearness,
  pairCost,
  pairInOrder,
  UNMATCHED,
} from "../../src/recognition/words/list/fuzzy.ts";
import { gaborFilter, segmentsOf } from "../../src/recognition/words/list/segments.ts";
import { slantOf, strokeWidthOf, upright } from "../../src/recognition/words/list/upright.ts";
import { seeded } from "../support.ts";

function drawn(strokes, width = 96, height = 32) {
  const ink = createRaster(width, height);
  drawOnto(ink, strokes, 2.5);
  return ink;
}

const line = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y1],
];

describe("standing a word up", () => {
  test("a bar of 100 by 5 has the stroke width of the formula", () => {
    const bar = createRaster(110, 15);
    for (let y = 5; y < 10; y++) bar.data.fill(255, y * 110 + 5, y * 110 + 105);
    expect(strokeWidthOf(bar)).toBeCloseTo(1000 / 206);
  });

  test("leaning bars are measured, with or without a rule, and stood up", () => {
    const bars = [10, 30, 50, 70].map((x) => line(x, 28, x + 24 * Math.tan(Math.PI / 6), 4));
    expect(Math.abs(slantOf(drawn(bars)) - 30)).toBeLessThan(4);
    expect(Math.abs(slantOf(drawn([...bars, line(2, 30, 94, 30)])) - 30)).toBeLessThan(6);
    expect(Math.abs(slantOf(upright(drawn(bars))))).toBeLessThan(4);
  });
});

describe("segments", () => {
  test("a filter reaches twice as far for strokes twice as wide", () => {
    const reach = (width) => Math.max(...gaborFilter(0, width).map(({ x }) => x));
    expect(reach(8) / reach(4)).toBeCloseTo(2, 1);
  });

  test.each([
    [0, line(20, 24, 60, 24)],
    [2, line(26, 38, 54, 10)],
    [4, line(40, 4, 40, 44)],
  ])("a line in direction %i is found where it is", (direction, stroke) => {
    const found = segmentsOf(drawn([stroke], 96, 48)).find((segment) => segment.direction === direction);
    expect(Math.hypot(found.x - 40, found.y - 24)).toBeLessThan(2);
    expect(Math.abs(found.length - 40)).toBeLessThan(6);
  });
});

describe("fuzzy matching", () => {
  const within = (min, max) => fc.integer({ min, max });
  const segments = (most) =>
    fc
      .array(fc.record({ direction: within(0, 1), x: within(0, 30), y: within(0, 47), length: within(1, 20) }), {
        maxLength: most,
      })
      .map((some) => some.sort((a, b) => a.x - b.x));

  test("memberships have their closed forms", () => {
    expect([2, 4, 6].map((distance) => nearness(distance, 2))).toEqual([1, 0.5, 0]);
    expect([likeness(4, 5), likeness(1, 2)]).toEqual([1, 0.625]);
  });

  test("the pairing is as cheap as any that keeps the order", () => {
    const cheapest = ([first, ...rest], others) =>
      first
        ? Math.min(
            UNMATCHED * first.length + cheapest(rest, others),
            ...others.map((other, at) => pairCost(first, other) + cheapest(rest, others.slice(at))),
          )
        : 0;
    fc.assert(
      fc.property(segments(4), segments(4), (own, others) => {
        const { cost, pairs } = pairInOrder(own, others);
        const alone = own.filter((segment) => pairs.every(([paired]) => paired !== segment));
        expect(cost).toBeCloseTo(cheapest(own, others));
        expect(cost).toBeCloseTo(
          sum(pairs.map(([a, b]) => pairCost(a, b))) + UNMATCHED * sum(alone.map((s) => s.length)),
        );
      }),
      seeded(200),
    );
  });

  test("a word is no distance from itself, and the furthest from nothing", () => {
    fc.assert(
      fc.property(segments(12), segments(12), (first, second) => {
        expect(distanceBetween(first, first)).toBeCloseTo(0);
        expect(distanceBetween(first, second)).toBeLessThanOrEqual(1 + 1e-9);
        expect(distanceBetween(first, [])).toBeCloseTo(Math.min(1, first.length));
      }),
      seeded(100),
    );
  });
});

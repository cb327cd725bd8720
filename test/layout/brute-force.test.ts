import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { numberRows, startScore, stepCost } from "../../src/exam/questions/numbering.ts";
import { kMeans, squaredError } from "../../src/layout/k-means.ts";
import { assignFigures } from "../../src/layout/pairing.ts";
import { readingBlocks } from "../../src/layout/reading-order.ts";
import { rowsOf } from "../../src/layout/rows.ts";
import { seeded, spansOf } from "../support.ts";

/** Every way to pick one of each list's items. */
const allPicks = (lists) =>
  lists.reduce((picks, list) => picks.flatMap((pick) => list.map((item) => [...pick, item])), [[]]);
const range = (length) => Array.from({ length }, (_, i) => i);

describe("against brute force", () => {
  it("figures get the best pairing that respects each question's capacity", () => {
    const matrices = fc.nat(4).chain((questions) =>
      fc.array(fc.array(fc.integer({ min: -8, max: 8 }), { minLength: questions, maxLength: questions }), {
        maxLength: 5,
      }),
    );
    fc.assert(
      fc.property(matrices, fc.integer({ min: 1, max: 3 }), (scores, capacity) => {
        const total = (pick) => pick.reduce((sum, question, figure) => sum + (scores[figure][question] ?? 0), 0);
        const fits = (pick) =>
          pick.every((one) => one === undefined || pick.filter((other) => other === one).length <= capacity);
        const best = Math.max(
          ...allPicks(scores.map((row) => [undefined, ...row.keys()]))
            .filter(fits)
            .map(total),
        );
        const chosen = assignFigures(scores, capacity);
        expect([fits(chosen), total(chosen)]).toEqual([true, best]);
      }),
      seeded(300),
    );
  });

  it("a figure that fits two questions equally goes to the first", () => {
    expect(assignFigures([[0.5, 0.5]], 2)).toEqual([0]);
  });

  it("columns are the clustering with the least error", () => {
    fc.assert(
      fc.property(
        fc.array(fc.nat(100), { minLength: 3, maxLength: 6 }),
        fc.integer({ min: 1, max: 3 }),
        (values, k) => {
          const errors = allPicks(values.map(() => range(k))).map((pick) =>
            squaredError(range(k).map((id) => values.filter((_, i) => pick[i] === id))),
          );
          expect(squaredError(kMeans(values, k))).toBeCloseTo(Math.min(...errors), 6);
        },
      ),
      seeded(100),
    );
  });

  it("question numbers are the best run that can be read or counted on from the first", () => {
    const printed = fc.record({ value: fc.integer({ min: 1, max: 5 }), trust: fc.constantFrom(5, 9) });
    const row = fc.record({
      likelihood: fc.integer({ min: -4, max: 7 }),
      printed: fc.option(printed, { nil: undefined }),
      followsHeading: fc.boolean(),
    });
    fc.assert(
      fc.property(fc.array(row, { maxLength: 4 }), (rows) => {
        const scoreOf = (numbers) => {
          let [score, previous, heading] = [0, 0, false];
          for (const [i, number] of numbers.entries()) {
            heading ||= rows[i].followsHeading;
            if (number === undefined) continue;
            const isCountedBack = rows.some(
              ({ printed }) => printed && number < printed.value && number >= printed.value - 3,
            );
            const isGrounded =
              number === rows[i].printed?.value ||
              (previous === 0 ? isCountedBack : [1, previous + 1].includes(number));
            score += isGrounded ? startScore(rows[i], number) - stepCost(previous, number, heading) : -Infinity;
            [previous, heading] = [number, false];
          }
          return score;
        };
        const choices = [undefined, ...range(8).map((i) => i + 1)];
        expect(scoreOf(numberRows(rows))).toBeCloseTo(Math.max(...allPicks(rows.map(() => choices)).map(scoreOf)), 6);
      }),
      seeded(150),
    );
  });

  it("the cuts on offer hold the order that the successors ask for, however the lines come", () => {
    const layouts = fc.record({
      columns: fc.integer({ min: 1, max: 4 }),
      perColumn: fc.integer({ min: 2, max: 4 }),
      across: fc.boolean(),
      title: fc.boolean(),
      noise: fc.infiniteStream(fc.nat(100)),
    });
    fc.assert(
      fc.property(layouts, ({ columns, perColumn, across, title, noise }) => {
        const jitter = () => noise.next().value / 400;
        const cells = title
          ? [{ spans: spansOf("The title of the whole paper"), rank: 0, place: [2, 0, 30 * columns - 6, 1] }]
          : [];
        for (const [column, row] of allPicks([range(columns), range(perColumn)])) {
          const number = 1 + (across ? row * columns + column : column * perColumn + row);
          [`${number}. Find the value of the unknown`, "and explain your answer fully"].forEach((text, line) => {
            const [left, top] = [30 * column + line + jitter(), 3 + 5 * row + 1.6 * line + jitter()];
            cells.push({
              spans: spansOf(text),
              roles: { question: 1 - line },
              rank: 2 * number + line,
              place: [left, top, left + 25 - 20 * jitter(), top + 1],
            });
          });
        }
        const shuffled = cells
          .map((cell) => [jitter(), cell])
          .sort(([a], [b]) => a - b)
          .map(([, cell]) => cell);
        const inOrder = cells.toSorted((a, b) => a.rank - b.rank);
        const successor = (before, next) => (inOrder.indexOf(next) === inOrder.indexOf(before) + 1 ? 0 : -5);
        const ordered = readingBlocks(shuffled, successor).flatMap((block) => rowsOf(block).flat());
        expect(ordered).toEqual(inOrder);
      }),
      seeded(150),
    );
  });

  it("no line is lost or doubled, wherever the lines lie", () => {
    const texts = fc.constantFrom(
      "1. Find the value of it",
      "2. 已知函数的图象",
      "A. 5",
      "and some more running words",
    );
    const cell = fc.tuple(texts, fc.nat(80), fc.nat(40), fc.nat(40)).map(([text, x, y, width]) => ({
      spans: spansOf(text),
      roles: { question: Number(/^\d/.test(text)) },
      place: [x, y, x + 1 + width, y + 1],
    }));
    fc.assert(
      fc.property(fc.array(cell, { maxLength: 25, size: "max" }), (cells) => {
        const ordered = readingBlocks(cells, (a, b) => -Math.abs(a.place[0] - b.place[0]) / 9).flatMap((block) =>
          rowsOf(block).flat(),
        );
        expect([ordered.length, new Set(ordered).size]).toEqual([cells.length, cells.length]);
      }),
      seeded(200),
    );
  });
});

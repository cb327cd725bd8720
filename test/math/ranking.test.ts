import fc from "fast-check";
import { expect, it } from "vitest";
import { PIXEL_MODEL } from "../../src/base/package-files.ts";
import { Random } from "../../src/base/random.ts";
import { dot } from "../../src/base/stats.ts";
import type { Box } from "../../src/image/geometry.ts";
import { RELATIONS } from "../../src/latex/tree.ts";
import { writeLatex } from "../../src/latex/write.ts";
import { candidatesOf } from "../../src/recognition/formula/candidates.ts";
import { readNotationPrior } from "../../src/recognition/formula/notation-prior.ts";
import { draftPredictions, matchBoxes } from "../../src/recognition/formula/predictions.ts";
import { rank, UNFITTED } from "../../src/recognition/formula/ranker.ts";
import { fitRanking } from "../../training/pixelnet/data/ranking.ts";
import { seeded } from "../support.ts";

const VOCABULARY = ["<none>", "1", "7", "6", "b"];
const boxAt = (place: number): Box => [30 * place, 0, 30 * place + 20, 30];
const logarithms = (odds: Record<string, number>) =>
  new Map(Object.entries(odds).map(([label, chance]) => [label, Math.log(chance)]));

/** A row of symbols, each with the chances of its labels. */
function proposalsOf(row: Record<string, number>[], objectness = row.map(() => 5)) {
  return {
    vocabulary: VOCABULARY,
    boxes: row.map((_, at) => boxAt(at)),
    objectness,
    labels: row.map((odds) => VOCABULARY.map((label) => Math.log(odds[label] ?? 1e-6))),
    styles: row.map(() => "handwritten" as const),
    parents: row.map((_, child) => row.map((_, parent) => (parent === Math.max(child - 1, 0) ? 9 : 0))),
    relations: () => RELATIONS.map((relation) => (relation === "right" ? 0 : -9)),
  };
}

function draftOf(row: Record<string, number>[]) {
  const labels = row.map((odds) => Object.keys(odds)[0]);
  const tree = { labels, edges: labels.slice(1).map((_, at) => [at, at + 1, "right"]) };
  const reading = { tree, boxes: row.map((_, at) => boxAt(at)), confidence: 0.3 };
  return { readings: [reading], predictions: draftPredictions(reading, row.map(logarithms)) };
}

const best = (pixels, draft?) =>
  writeLatex(
    rank(
      candidatesOf({ digit: 30, pixels, draft }, () => 0),
      UNFITTED,
    )[0].candidate.tree,
  );

it("finds a reading that neither reader has whole, by taking each symbol from the surer", () => {
  const pixels = proposalsOf([{ 1: 0.99 }, { b: 0.55, 6: 0.45 }]);
  expect(best(pixels)).toBe("1b");
  expect(best(pixels, draftOf([{ 7: 0.55, 1: 0.45 }, { 6: 0.99 }]))).toBe("16");
});

it("keeps a doubtful symbol only if the draft has it too", () => {
  const pixels = proposalsOf([{ 1: 0.99 }, { 6: 0.99 }], [5, -0.3]);
  expect(best(pixels, draftOf([{ 1: 0.99 }]))).toBe("1");
  expect(best(pixels, draftOf([{ 1: 0.99 }, { 6: 0.99 }]))).toBe("16");
});

it("matches each box with its own, slightly moved, in any order", () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 12 }), (seed, count) => {
      const random = new Random(seed);
      const order = random.shuffled([...Array(count).keys()]);
      const moved = order.map((place) => boxAt(place).map((edge) => edge + random.between(-3, 3)) as Box);
      expect(matchBoxes(moved, draftOf(order.map(() => ({ 1: 1 }))).predictions, 30)).toEqual(order);
    }),
    seeded(100),
  );
});

it("learns which feature marks the right reading", () => {
  const random = new Random(1);
  const lists = Array.from({ length: 120 }, () => {
    const errors = random.shuffled([0, 1, 2]);
    return { errors, features: errors.map((count) => [random.normal(1), -count + random.normal(0.2)]) };
  });
  const weights = fitRanking(lists, [1, 0]);
  const isRanked = lists.map(({ features, errors }) => {
    const scores = features.map((row) => dot(row, weights));
    return errors[scores.indexOf(Math.max(...scores))] === 0;
  });
  expect(isRanked.filter(Boolean).length).toBeGreaterThan(115);
});

it("has a prior that knows notation, and no arithmetic", () => {
  const prior = readNotationPrior(PIXEL_MODEL);
  const score = (labels: string) => prior(draftOf([...labels].map((label) => ({ [label]: 1 }))).readings[0].tree);
  expect(score("OP=OA")).toBeGreaterThan(score("0P=0A"));
  expect(score("2+2=4")).toBe(score("2+2=7"));
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/base/random.ts";
import { sum } from "../../src/base/stats.ts";
import { parseLatex } from "../../src/latex/parse.ts";
import { type Edge, isValidTree, RELATIONS, type SymbolTree } from "../../src/latex/tree.ts";
import { anchor } from "../../src/recognition/formula/anchoring.ts";
import { bestArborescence } from "../../src/recognition/formula/arborescence.ts";
import { formScore } from "../../src/recognition/formula/form.ts";
import { bestTree, likelyTrees } from "../../src/recognition/formula/graph-decoding.ts";
import { groupStrokes, regroup, regroupings, withoutStrays } from "../../src/recognition/formula/grouping.ts";
import { labelTree } from "../../src/recognition/formula/labelling.ts";
import { type GraphScores, treeScore } from "../../src/recognition/formula/scores.ts";
import { seeded } from "../support.ts";

const VOCABULARY = ["<none>", "x", "-", "\\sqrt"];
const seeds = fc.integer({ min: 1, max: 1e6 });

function randomScores(count: number, seed: number): GraphScores {
  const random = new Random(seed);
  const table = (rows: number, columns: number) =>
    Array.from({ length: rows }, () => Array.from({ length: columns }, () => random.between(-8, 0)));
  const relations = table(count * count, RELATIONS.length);
  return {
    vocabulary: VOCABULARY,
    labels: table(count, VOCABULARY.length),
    edges: table(count, count),
    relations: (child, parent) => relations[child * count + parent],
  };
}

/** Every list of `length` numbers below `base`. */
function allLists(length: number, base: number): number[][] {
  if (length === 0) return [[]];
  return allLists(length - 1, base).flatMap((list) => Array.from({ length: base }, (_, last) => [...list, last]));
}

function isTree(parents: number[]): boolean {
  const top = (node: number) => parents.reduce((at) => parents[at], node);
  return parents.every((_, node) => top(node) === top(0)) && parents[top(0)] === top(0);
}

it("finds the same arborescence as brute force", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 5 }), seeds, (count, seed) => {
      const { edges } = randomScores(count, seed);
      const weight = (parents: number[]) => sum(parents.map((parent, child) => edges[child][parent]));
      const found = bestArborescence(edges);
      expect(isTree(found)).toBe(true);
      expect(weight(found)).toBeCloseTo(Math.max(...allLists(count, count).filter(isTree).map(weight)), 9);
    }),
    seeded(300),
  );
});

it("finds the same labelling as brute force", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 4 }), seeds, (count, seed) => {
      const scores = randomScores(count, seed);
      const parents = bestArborescence(scores.edges);
      const children = [...parents.keys()].filter((child) => parents[child] !== child);
      const all = allLists(count, VOCABULARY.length - 1).flatMap((labels) =>
        allLists(children.length, RELATIONS.length).map((relations) => ({
          labels: labels.map((label) => VOCABULARY[label + 1]),
          edges: children.map((child, i): Edge => [parents[child], child, RELATIONS[relations[i]]]),
        })),
      );
      const score = (tree: SymbolTree) => treeScore(tree, scores) - formScore(tree);
      const best = all.filter(isValidTree).reduce((most, tree) => Math.max(most, score(tree)), -Infinity);
      expect(score(labelTree(parents, scores) as SymbolTree)).toBeCloseTo(best, 9);
    }),
    seeded(40),
  );
});

describe("graph decoding", () => {
  it("gives distinct valid trees, best first, whatever the scores", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 14 }), seeds, (count, seed) => {
        const trees = likelyTrees(randomScores(count, seed), 5);
        expect(trees.every(({ tree }) => isValidTree(tree) && tree.labels.length === count)).toBe(true);
        expect(new Set(trees.map(({ tree }) => JSON.stringify(tree))).size).toBe(trees.length);
        expect(trees).toEqual(trees.toSorted((a, b) => b.score - a.score));
      }),
      seeded(100),
    );
  });

  it("stays valid when every symbol wants the same parent", () => {
    const scores = randomScores(30, 4);
    const edges = scores.edges.map((row) => row.map((_, parent) => -5 * parent));
    expect(isValidTree(bestTree({ ...scores, edges }))).toBe(true);
  });
});

describe("grouping", () => {
  const together = [
    [0, 5, -9, -9],
    [5, 0, -1, -9],
    [-9, -1, 0, 2],
    [-9, -9, 2, 0],
  ];

  it("joins strokes that belong together", () => {
    expect(groupStrokes(together).map(String)).toEqual(["0,1", "2,3"]);
  });

  it("offers the least sure decision for review first, and never loses a stroke", () => {
    const groups = groupStrokes(together);
    const others = regroupings(groups, together, 20).map((change) => regroup(groups, change) ?? []);
    expect(others[0].map(String)).toEqual(["0,1", "2", "3"]);
    for (const other of others) expect(other.flat().sort()).toEqual([0, 1, 2, 3]);
  });

  it("sets stray ink aside, and offers it back", () => {
    const { groups, doubts } = withoutStrays(groupStrokes(together), [-8, -6, 1, 2]);
    expect(groups.map(String)).toEqual(["0,1"]);
    expect(doubts.map((doubt) => [doubt.cost, regroup(groups, doubt)?.length])).toEqual([
      [7, undefined],
      [1.5, 2],
    ]);
    expect(withoutStrays(groupStrokes(together), [9, 9, 1, 2]).groups.map(String)).toEqual(["2,3"]);
  });
});

it("ties a decoder's symbols to the ink, at a cost for each that it adds or drops", () => {
  const labels = [
    [-9, -9, 0, -9],
    [-9, 0, -9, -9],
  ];
  const scores = {
    ...randomScores(2, 5),
    labels,
    edges: labels.map(() => [0, 0]),
    relations: () => RELATIONS.map(() => 0),
  };
  const [same, added, dropped] = ["-x", "x-x", "x"].map((latex) =>
    anchor(parseLatex(latex), [0, 1], [[7], [8]], scores),
  );
  expect([same.groups, added.groups, dropped.groups]).toEqual([[[7], [8]], [[], [7], [8]], [[8]]]);
  expect(Math.max(added.inkScore, dropped.inkScore)).toBeLessThan(same.inkScore - 5);
});

it.each([
  ["(2n+1)", "(2_{n+1)}"],
  ["a,b", "a_{,b}"],
  ["[0,1)", "|0,1)"],
  ["\\sqrt{x}+\\frac{1}{2}", "\\sqrt{}x+\\frac{1}{2}"],
  ["a_{n+1}", "a_{n+}1"],
])("finds %s well formed, and %s not", (usual, odd) => {
  expect(formScore(parseLatex(usual))).toBeCloseTo(0);
  expect(formScore(parseLatex(odd))).toBeLessThan(-1);
});

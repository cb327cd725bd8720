import { ComputeEngine } from "@cortex-js/compute-engine";
import { afterAll, describe, expect, test } from "vitest";
import { Random } from "../../src/base/random.ts";
import { centreOf, heightOf } from "../../src/image/geometry.ts";
import { Inkgraph, inventStyle } from "../../src/index.ts";
import { treeOf } from "../../src/ink/formula.ts";
import { boundsOf, distanceBetween } from "../../src/ink/strokes.ts";
import { writeLatex } from "../../src/latex/write.ts";
import { inventColumnSum, inventSolved } from "../../src/synth/content/solved.ts";
import { parseLabel } from "../../src/synth/hand/line.ts";
import { joinedTo } from "../../src/synth/hand/script.ts";
import type { Controls } from "../../src/synth/hand/style.ts";
import { write } from "../../src/synth/hand/write.ts";
import { Writer } from "../../src/synth/hand/writer.ts";
import { openPen, scratchPaths } from "./support.ts";

const pen = openPen();
const scratch = scratchPaths();
const engine = new Inkgraph({ workers: 1 });
afterAll(() => engine.close());

const seeds = (count: number) => [...Array(count).keys()];
const written = async (kind: "math" | "text", label: string, seed: number, controls: Partial<Controls> = {}) =>
  write(parseLabel(kind, label), await Writer.of(pen, { ...inventStyle(seed), ...controls }), new Random(seed));

describe("a label is true", () => {
  test("an equals sign always shows two bars", async () => {
    for (const seed of seeds(100)) {
      const { strokes } = (await written("math", "a=b", seed)).glyphs[1];
      const [middle] = centreOf(boundsOf(strokes));
      const crossings = strokes.flatMap((stroke) =>
        stroke.filter(([x], at) => at > 0 && x > middle !== stroke[at - 1][0] > middle).map(([, y]) => y),
      );
      expect(Math.max(...crossings) - Math.min(...crossings), `seed ${seed}`).toBeGreaterThan(0.12);
    }
  });

  test("a set says how many symbols it drew again", async () => {
    const { redrawn } = await engine.synth.set({ kind: "math", out: scratch(), count: 24, neatness: 0, workers: 1 });
    expect(redrawn).toBeGreaterThan(0);
  });
});

describe("Chinese", () => {
  test("a character has its own strokes in their order, and a hurried hand joins them", async () => {
    const [three, solve] = (await written("text", "三解", 1, { joining: 0 })).glyphs;
    const heights = three.strokes.map((stroke) => centreOf(boundsOf([stroke]))[1]);
    expect(heights).toEqual(heights.toSorted((a, b) => a - b));
    expect([three.strokes.length, solve.strokes.length]).toEqual([3, 13]);
    expect((await written("text", "解", 1, { joining: 1 })).glyphs[0].strokes.length).toBeLessThan(11);
  });

  test("it stands in a formula, with its punctuation", async () => {
    const { symbols } = await engine.synth.math("S_{\\text{甲}}=3\\text{米。}");
    expect(symbols.map(({ label }) => label).join("")).toBe("S甲=3米。");
  });
});

describe("Latin script", () => {
  test.each([
    [1, true],
    [0, false],
  ])("at a joining of %d, the letters of a word touch: %s", async (joining, isJoined) => {
    const { glyphs } = await written("text", "an me", 2, { joining, spacing: 2 });
    const gapAfter = (at: number) =>
      Math.min(
        ...glyphs[at].strokes.flat().flatMap((a) => glyphs[at + 1].strokes.flat().map((b) => distanceBetween(a, b))),
      );
    expect([0, 1, 2].map((at) => gapAfter(at) < 0.02)).toEqual([isJoined, false, isJoined]);
  });

  test("a letter that was drawn flat is joined too", () => {
    const flat = (x: number) => ({ label: "n", strokes: [[[x, -0.3] as const, [x + 0.5, -0.3] as const]] });
    expect(joinedTo(flat(0), flat(1), new Random(0)).strokes[0].at(-1)).toEqual([1, -0.3]);
  });

  test("accents stack, and hang below", async () => {
    const heights = (await written("text", "eêệếąłøæğ", 3, { joining: 0 })).glyphs.map(({ strokes }) =>
      heightOf(boundsOf(strokes)),
    );
    expect(heights[1]).toBeGreaterThan(heights[0]);
    expect(Math.min(heights[2], heights[3])).toBeGreaterThan(heights[1]);
  });
});

describe("made-up working", () => {
  test("a column sum's digits stand under one another, and its graph spells it", async () => {
    const formula = await written("math", "\\begin{array}{r}128\\\\+34\\\\\\hline 162\\end{array}", 4);
    const [units, addend, total] = [2, 5, 9].map((at) => centreOf(boundsOf(formula.glyphs[at].strokes))[0]);
    expect(Math.max(Math.abs(units - addend), Math.abs(units - total))).toBeLessThan(0.1);
    expect(writeLatex(treeOf(formula)).replaceAll(" ", "")).toBe(
      "\\begin{array}{r}128\\\\+34\\\\\\hline162\\end{array}",
    );
  });

  test("every step can be written, its arithmetic holds, and the last gives the answer", () => {
    const algebra = new ComputeEngine();
    for (const seed of seeds(60)) {
      const { working, answer } = inventSolved(new Random(seed));
      for (const step of [...working, inventColumnSum(new Random(seed))]) parseLabel("math", step);
      expect(working.at(-1)?.endsWith(`=${answer}`)).toBe(true);
      for (const step of working) {
        const numeric = step.split("=").filter((side) => /^(?:[\d+\-(){}^]|\\times|\\sqrt)+$/.test(side));
        expect(new Set(numeric.map((side) => algebra.parse(side).N().re)).size, step).toBeLessThan(2);
      }
    }
  });
});

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/base/random.ts";
import { sum } from "../../src/base/stats.ts";
import { centreOf, widthOf } from "../../src/image/geometry.ts";
import { createRaster } from "../../src/image/raster.ts";
import { fillOnto } from "../../src/ink/fill.ts";
import { strokesOf, treeOf } from "../../src/ink/formula.ts";
import { boundsOf, type Stroke } from "../../src/ink/strokes.ts";
import { parseLatex } from "../../src/latex/parse.ts";
import { readingOrder } from "../../src/latex/tree.ts";
import { writeLatex } from "../../src/latex/write.ts";
import { inventFormula } from "../../src/synth/content/formulas.ts";
import { inventSentence } from "../../src/synth/content/sentences.ts";
import { parseLabel } from "../../src/synth/hand/line.ts";
import { inventStyle } from "../../src/synth/hand/style.ts";
import { write } from "../../src/synth/hand/write.ts";
import { Writer } from "../../src/synth/hand/writer.ts";
import { symbolsOf } from "../../src/synth/notation/nodes.ts";
import { measureLayout } from "../../training/pen/data/measure-layout.ts";
import { seeded } from "../support.ts";
import { openPen } from "./support.ts";

const pen = openPen();

async function written(label: string, seed = 0, kind: "math" | "text" = "math") {
  return write(parseLabel(kind, label), await Writer.of(pen, inventStyle(seed)), new Random(seed));
}

async function boxesOf(latex: string, seed: number) {
  const { glyphs } = await written(latex, seed);
  return Object.fromEntries(glyphs.map(({ label, strokes }) => [label, boundsOf(strokes)]));
}

const forAnyWriter = (check: (seed: number) => Promise<void>, numRuns = 25) =>
  fc.assert(fc.asyncProperty(fc.nat(), check), seeded(numRuns));

describe("handwritten layout", () => {
  test("made-up content is drawn whole, as one tree", () =>
    forAnyWriter(async (seed) => {
      const kind = seed % 4 === 0 ? "text" : "math";
      const random = new Random(seed);
      const label = kind === "math" ? inventFormula(random) : inventSentence(seed % 8 ? "en" : "zh", random);
      const formula = await written(label, seed, kind);
      const wanted = symbolsOf(parseLabel(kind, label)).map((symbol) => symbol.label);
      expect(treeOf(formula).labels.toSorted()).toEqual(wanted.sort());
      expect(readingOrder(treeOf(formula))).toHaveLength(wanted.length);
      expect(strokesOf(formula.glyphs).flat(2).every(Number.isFinite)).toBe(true);
    }, 150));

  test.each(["x_{i}^{2}+\\frac{a}{b+1}", "\\sqrt[3]{x^{2}}-f'(y)", "\\sum_{i=1}^{n}(a+b)^{2}", "a=1\\\\b=2"])(
    "the graph of %s spells it",
    async (latex) => expect(writeLatex(treeOf(await written(latex)))).toBe(writeLatex(parseLatex(latex))),
  );

  test("not even a scrawl turns a symbol inside out", async () => {
    const slash = async (orders: unknown[]) =>
      orders.map(() => [
        [
          [-1, 1],
          [1, -1],
        ] as const,
      ]);
    for (let seed = 0; seed < 600; seed++) {
      const writer = await Writer.of(pen, { ...inventStyle(seed), neatness: 0, spacing: 0 });
      const { glyphs } = await write(
        parseLabel("math", "\\frac{1}{\\sqrt{\\bar{l}}}\\left(x_i^2\\right)"),
        writer,
        new Random(seed),
        slash,
      );
      const isSlash = ([from, ...rest]: Stroke) => rest.every(([x, y]) => x > from[0] && y < from[1]);
      expect(strokesOf(glyphs).every(isSlash), `seed ${seed}`).toBe(true);
    }
  });

  test("a fraction's bar lies between its parts", () =>
    forAnyWriter(async (seed) => {
      const { a, "-": bar, b } = await boxesOf("\\frac{a}{b}", seed);
      expect(a[3]).toBeLessThan(bar[1]);
      expect(b[1]).toBeGreaterThan(bar[3]);
    }));

  test("scripts stand to the right, one above the other", () =>
    forAnyWriter(async (seed) => {
      const { x, i, 2: power } = await boxesOf("x_i^2", seed);
      expect(Math.min(i[0], power[0])).toBeGreaterThan(x[2]);
      expect(power[3]).toBeLessThan(i[1]);
      expect(centreOf(power)[1]).toBeLessThan(centreOf(x)[1]);
    }));

  test("a root and an arrow reach over what they cover", () =>
    forAnyWriter(async (seed) => {
      const { "\\sqrt": root, "\\rightarrow": arrow, A, B } = await boxesOf("\\sqrt{\\overrightarrow{AB}}", seed);
      expect([root[0] < A[0], root[1] < arrow[1], root[2] > centreOf(B)[0]]).toEqual([true, true, true]);
      expect(arrow[3]).toBeLessThan(Math.min(A[1], B[1]));
      expect(widthOf(arrow)).toBeGreaterThan(0.95 * (B[2] - A[0]));
    }));

  test("a matrix is a grid within its brackets", () =>
    forAnyWriter(async (seed) => {
      const { "[": open, "]": close, a, b, c, d } = await boxesOf("\\begin{bmatrix}a&b\\\\c&d\\end{bmatrix}", seed);
      expect(Math.max(a[3], b[3])).toBeLessThan(Math.min(c[1], d[1]));
      expect(Math.max(a[2], c[2])).toBeLessThan(Math.min(b[0], d[0]));
      expect([open[2] < a[0], close[0] > d[2], open[1] < b[1], open[3] > d[3]]).toEqual([true, true, true, true]);
    }));

  test("measuring what was written gives back the measures that it was written by", async () => {
    const formulas = [];
    for (let seed = 0; seed < 120; seed++) formulas.push(await written("12+a^{2}=345+\\frac{6}{7}", seed));
    const found = measureLayout(formulas);
    for (const name of ["gap digit digit", "gap digit operator", "sup.rise", "fraction.above"] as const) {
      expect(Math.abs((found[name]?.[0] ?? 9) - (pen.measures[name]?.[0] ?? 0)), name).toBeLessThan(0.12);
    }
  });
});

test("a filled outline covers its own area, less its hole", () => {
  const side = fc.double({ min: 4, max: 20, noNaN: true });
  const property = fc.property(side, side, (width, height) => {
    const map = createRaster(30, 30);
    const outer = [
      [2.3, 3.1],
      [2.3 + width, 3.1],
      [4.3 + width, 3.1 + height],
      [4.3, 3.1 + height],
    ] as const;
    fillOnto(map, [
      outer,
      [
        [5, 4],
        [5, 6],
        [6, 6],
        [6, 4],
      ],
    ]);
    expect(Math.abs(sum(map.data) / 255 - (width * height - 2))).toBeLessThan(0.25 * width);
  });
  fc.assert(property, seeded(100));
});

import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import katex from "katex";
import sharp from "sharp";
import { afterAll, describe, expect, it } from "vitest";
import { MATH_MODEL, PIXEL_MODEL } from "../../src/base/package-files.ts";
import { mathResultSchema } from "../../src/export/math-schema.ts";
import { overlapOf } from "../../src/image/geometry.ts";
import { toSharp } from "../../src/image/raster.ts";
import { Inkgraph, ModelError } from "../../src/index.ts";
import { isValidTree } from "../../src/latex/tree.ts";
import { fixture, tempFolder } from "../support.ts";
import { screenshot, typeset } from "./typeset.ts";

const engine = new Inkgraph({ workers: 1 });
afterAll(() => engine.close());

const read = async (latex: string, look = {}) => (await engine.math(await screenshot(latex, look))).result;

describe("print", () => {
  it.each([
    String.raw`\int_{0}^{\infty}te^{-t}dt=1`,
    String.raw`\sum_{i=1}^{m}i=\frac{m(m+1)}{2}`,
    String.raw`\lim_{t\rightarrow 0}\frac{\sin t}{t}=1`,
    String.raw`2+\frac{3}{4+\frac{5}{6+\frac{7}{8}}}`,
    String.raw`\sqrt[5]{y-2}=\frac{3}{\sqrt{a+b}}`,
    String.raw`g''(t)=\hat{p}+\tilde{q}`,
    String.raw`\lfloor y\rfloor\in\mathbb{Z}`,
    String.raw`A=\begin{pmatrix}1 & 2 \\ 3 & 4\end{pmatrix}`,
    String.raw`\text{density}=\frac{\text{mass}}{\text{volume}}`,
    String.raw`\begin{array}{r}905 \\ -327 \\ \hline 578\end{array}`,
    String.raw`y=3x+4\qquad(2.7)`,
    "7+5=13",
  ])("%s is read as it is printed", async (latex) => {
    expect(await read(latex)).toMatchObject({ latex, printed: true, warnings: [] });
  });

  it.each([
    ["small", { scale: 0.45 }],
    ["large", { scale: 5 }],
    ["in Times", { font: "termes" }],
  ])("is read when it is %s", async (_, look) => {
    const latex = String.raw`x=\frac{-b+\sqrt{b^{2}-4ac}}{2a}`;
    expect((await read(latex, look)).latex).toBe(latex);
  });

  it("has a box, a probability and alternatives for each symbol, and they form a tree", async () => {
    const { picture, boxes } = await typeset("x^{2}+35");
    const { result } = await engine.math(await toSharp(picture).png().toBuffer());
    const { symbols, edges } = mathResultSchema.parse(result);
    expect(isValidTree({ labels: symbols.map(({ label }) => label), edges })).toBe(true);
    for (const [at, { box, probability, alternatives }] of symbols.entries()) {
      expect(overlapOf(box, boxes[at])).toBeGreaterThan(0.6);
      expect(probability).toBeGreaterThan(0.5);
      expect(probability + alternatives.reduce((all, other) => all + other.probability, 0)).toBeLessThanOrEqual(1.001);
    }
    for (const { latex } of [result, ...result.alternatives]) expect(() => katex.renderToString(latex)).not.toThrow();
  });
});

it("gives an empty result and a warning for a picture of no formula", async () => {
  const hills = `<svg xmlns="http://www.w3.org/2000/svg" width="640" height="360"><rect width="640" height="360" fill="#def"/>
    <path d="M0 250Q120 90 260 230T640 170M0 320Q300 200 640 300" fill="none" stroke="#231" stroke-width="2"/></svg>`;
  const { result } = await engine.math(await sharp(Buffer.from(hills)).png().toBuffer());
  expect(result).toMatchObject({ latex: "", symbols: [], warnings: ["no formula was found in the image"] });
});

describe("a model folder of one's own", () => {
  it("reads handwriting alone, and leaves print to the shipped pixel reader", async () => {
    const model = tempFolder();
    cpSync(MATH_MODEL, model, { recursive: true });
    const own = new Inkgraph({ workers: 1, math: { model } });
    expect((await own.math(fixture("math/fraction.png"))).result.latex).toBe("\\frac{x+1}{2}");
    expect((await own.math(await screenshot("a+b=c"))).result).toMatchObject({ latex: "a+b=c", printed: true });
    await own.close();
  });

  it("needs no fitted ranker, and names a file that is missing", async () => {
    const pixelModel = tempFolder();
    cpSync(PIXEL_MODEL, pixelModel, { recursive: true });
    rmSync(join(pixelModel, "ranker.json"));
    const unfitted = new Inkgraph({ workers: 1, math: { pixelModel } });
    expect((await unfitted.math(await screenshot("a+b=c"))).result.latex).toBe("a+b=c");
    await unfitted.close();

    rmSync(join(pixelModel, "parser.onnx"));
    const broken = new Inkgraph({ workers: 1, math: { pixelModel } });
    const reading = broken.math(await screenshot("a+b=c"));
    await expect(reading).rejects.toThrow(ModelError);
    await expect(reading).rejects.toThrow(/parser\.onnx/);
    await broken.close();
  });
});

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { afterAll, describe, expect, it } from "vitest";
import { Random } from "../../src/base/random.ts";
import { mathResultSchema } from "../../src/export/math-schema.ts";
import { Inkgraph, type MathOptions, ModelError, PipelineError } from "../../src/index.ts";
import { boundsOf, mapPoints, type Stroke } from "../../src/ink/strokes.ts";
import { parseXml } from "../../src/input/xml.ts";
import { isValidTree } from "../../src/latex/tree.ts";
import { tempFolder } from "../support.ts";
import { FORMULAS, line, toInkml } from "./hand.ts";

const engine = new Inkgraph({ workers: 1 });
afterAll(() => engine.close());

const [LATEX, STROKES] = Object.entries(FORMULAS)[0];
const GRAINY_PAPER = {
  width: 300,
  height: 200,
  channels: 3,
  background: "white",
  noise: { mean: 200, sigma: 8, type: "gaussian" },
} as const;
const read = async (strokes: readonly Stroke[]) => (await engine.math({ strokes })).result;

function photograph(
  strokes: readonly Stroke[],
  { scale = 0.5, pen = 6, ink = "black", paper = "white", margin = 30 } = {},
) {
  const [left, top, right, bottom] = boundsOf(strokes);
  const [width, height] = [right - left + 2 * margin, bottom - top + 2 * margin];
  const path = strokes.map((stroke) => `M${stroke[0]}L${stroke.join(" ")}`).join("");
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${Math.round(width * scale)}" height="${Math.round(height * scale)}" viewBox="0 0 ${width} ${height}" preserveAspectRatio="none">
    <rect width="100%" height="100%" fill="${paper}"/>
    <path transform="translate(${margin - left} ${margin - top})" d="${path}" fill="none" stroke="${ink}" stroke-width="${pen}" stroke-linecap="round" stroke-linejoin="round"/>
  </svg>`;
  return sharp(Buffer.from(svg)).png().toBuffer();
}

describe.each(Object.entries(FORMULAS))("%s", (latex, strokes) => {
  it("is read from strokes", async () => {
    expect((await read(strokes)).latex).toBe(latex);
  });

  it("is read from shuffled strokes", async () => {
    expect((await read(new Random(1).shuffled(strokes))).latex).toBe(latex);
  });

  it("is read from a picture", async () => {
    expect((await engine.math(await photograph(strokes))).result.latex).toBe(latex);
  });
});

it.each([1e-6, 1e6])("reads strokes in units %f times as large, anywhere", async (scale) => {
  expect((await read(mapPoints(STROKES, (x, y) => [(x - 9000) * scale, (y + 500) * scale]))).latex).toBe(LATEX);
});

it.each([
  ["small", { scale: 0.2, pen: 8 }],
  ["large, with a hairline", { scale: 5, pen: 0.8 }],
  ["in marker pen", { scale: 1.5, pen: 13 }],
  ["in pale pencil on grey", { ink: "#888", paper: "#ccc" }],
  ["light on dark", { ink: "white", paper: "#123" }],
  ["dark on nothing", { paper: "none" }],
  ["light on nothing", { ink: "white", paper: "none" }],
  ["lost on a large page", { margin: 1200 }],
])("reads a picture that is %s", async (_, style) => {
  expect((await engine.math(await photograph(STROKES, style))).result.latex).toBe(LATEX);
});

describe("a reading", () => {
  it("gives the graph in reading order, over the input's own strokes", async () => {
    const result = mathResultSchema.parse(await read([[], ...STROKES]));
    expect(result.symbols.map(({ label }) => label).join("")).toBe("x2+3=7");
    expect(result.symbols[0]).toEqual({
      label: "x",
      box: [0, 40, 52, 100],
      strokes: [1, 2],
      probability: expect.closeTo(1, 0),
      alternatives: expect.any(Array),
    });
    expect(result.edges.slice(0, 2).map(String)).toEqual(["0,1,sup", "0,2,right"]);
    expect(result.mathml).toMatch(/^<math .*<msup><mi>x<\/mi><mn>2<\/mn><\/msup>.*<\/math>$/);
  });

  it("gives boxes in a picture's own pixels", async () => {
    const { result } = await engine.math(await photograph(STROKES, { scale: 3 }));
    const expected = [30, 95, 82, 155].map((value) => 3 * value);
    for (const [i, value] of result.symbols[0].box.entries()) expect(Math.abs(value - expected[i])).toBeLessThan(12);
    expect(result.symbols.flatMap(({ strokes }) => strokes)).toHaveLength(result.traced?.length ?? 0);
  });

  it("comes as a label graph with the file's own stroke names, and as a picture", async () => {
    let count = 0;
    const named = toInkml(STROKES).replaceAll("<trace>", () => `<trace id="t,${count++}">`);
    const { labelGraph, picture } = await engine.math(Buffer.from(named));
    expect(labelGraph).toContain("O, s0, x, 1.0, t_0, t_1\n");
    expect(labelGraph).toContain("R, s0, s1, Sup, 1.0\n");
    const nodes = parseXml(picture).children.filter(({ name }) => name === "g");
    expect(nodes.map(({ children }) => children[1].text).join("")).toBe("x2+3=7");
  });

  it("does not look at a file's annotations", async () => {
    const annotated = toInkml(STROKES).replace("<trace>", '<annotation type="truth">y</annotation><trace>');
    expect((await engine.math(Buffer.from(annotated))).result).toEqual(await read(STROKES));
  });

  it("keeps a writer's mistake", async () => {
    expect((await read(line("2+2=7"))).latex).toBe("2+2=7");
  });

  it("is a valid tree, with less confidence, for a scribble", async () => {
    const random = new Random(2);
    const jot = (left: number): Stroke =>
      Array.from({ length: 6 }, () => [left + random.between(0, 90), random.between(0, 120)]);
    const { symbols, edges, confidence, alternatives } = await read([0, 40, 100, 150, 220, 250].map(jot));
    expect(isValidTree({ labels: symbols.map(({ label }) => label), edges })).toBe(true);
    expect(confidence).toBeLessThan(0.5);
    expect((await read(STROKES)).confidence).toBeGreaterThan(0.8);
    for (const other of alternatives) expect(other.confidence).toBeLessThanOrEqual(confidence);
  });

  it("keeps every stroke of ink too long to read at once, and warns", async () => {
    const strokes = line("2+3+".repeat(40));
    const { symbols, edges, warnings } = await read(strokes);
    expect(symbols.flatMap((symbol) => symbol.strokes).sort((a, b) => a - b)).toEqual([...strokes.keys()]);
    expect(isValidTree({ labels: symbols.map(({ label }) => label), edges })).toBe(true);
    expect(warnings).toEqual([expect.stringContaining("read in pieces")]);
  });

  it("is given for a lone dot", async () => {
    expect((await read([[[5, 5]]])).symbols).toMatchObject([{ strokes: [0], box: [5, 5, 5, 5] }]);
  });
});

it.each([
  ["no strokes", async () => ({ strokes: [] }), "the ink has no strokes"],
  ["empty traces", async () => Buffer.from("<ink><trace/></ink>"), "the ink has no strokes"],
  ["a blank picture", () => photograph(STROKES, { ink: "none" }), "the image is blank"],
  ["grainy paper", () => sharp({ create: GRAINY_PAPER }).jpeg().toBuffer(), "the image is blank"],
  ["a black picture", () => photograph(STROKES, { paper: "black" }), "the image is blank"],
])("gives an empty result and a warning for %s", async (_, input, warning) => {
  const { result } = await engine.math(await input());
  expect(result).toMatchObject({ latex: "", confidence: 0, symbols: [], edges: [], warnings: [warning] });
});

describe("options", () => {
  it.each<MathOptions>([
    { decoder: "none" },
    { decoder: "none", graph: false },
    { decoder: "diffusion", steps: 10, graph: false },
    { decoder: "coverage", graph: false },
    { decoder: "coverage" },
    { fusion: false },
  ])("%j reads clear writing too", async (math) => {
    const other = new Inkgraph({ workers: 1, math });
    expect((await other.math({ strokes: STROKES })).result.latex).toBe(LATEX);
    await other.close();
  });

  it("are checked when the engine is made", () => {
    expect(() => new Inkgraph({ math: { steps: 0 } })).toThrow(PipelineError);
  });

  it("name the file at fault in a model folder", async () => {
    const model = tempFolder();
    writeFileSync(join(model, "vocabulary.json"), '{"version": 2}');
    const reading = new Inkgraph({ math: { model } }).math({ strokes: STROKES });
    await expect(reading).rejects.toThrow(ModelError);
    await expect(reading).rejects.toThrow(/vocabulary\.json.*version/);
  });
});

import sharp from "sharp";
import { afterAll, describe, expect, test } from "vitest";
import { mean } from "../../src/base/stats.ts";
import { Inkgraph, inventStyle, UnwritableError } from "../../src/index.ts";
import { parseCrohme } from "../../src/input/crohme.ts";
import { parseInkml } from "../../src/input/inkml.ts";
import { parseXml } from "../../src/input/xml.ts";

const engine = new Inkgraph({ workers: 1 });
const { synth } = engine;
afterAll(() => engine.close());

describe("one formula or line", () => {
  test("the picture has ink under the InkML's points, and none outside the symbols' boxes", async () => {
    const { png, inkml, symbols } = await synth.math("\\frac{x^2}{\\sqrt{3}}");
    const { data, info } = await sharp(png).toColourspace("b-w").raw().toBuffer({ resolveWithObject: true });
    const points = parseInkml(inkml).strokes.flatMap((stroke) => stroke.points);
    expect(Math.max(...points.map(([x, y]) => data[Math.round(y) * info.width + Math.round(x)]))).toBeLessThan(64);
    const isBoxed = (x: number, y: number) =>
      symbols.some(({ box }) => x > box[0] - 3 && x < box[2] + 3 && y > box[1] - 3 && y < box[3] + 3);
    expect(data.every((level, i) => level === 255 || isBoxed(i % info.width, Math.floor(i / info.width)))).toBe(true);
  });

  test("the InkML reads back as CROHME's does, with the same graph", async () => {
    const { inkml, symbols, edges } = await synth.math("\\sum_{i=1}^{n}\\frac{a_i^2}{\\sqrt[3]{b}}<1");
    const record = parseCrohme("", inkml);
    expect(record.symbols).toEqual(symbols.map(({ label, strokes }) => ({ label, strokes })));
    expect(record.edges?.toSorted()).toEqual(edges.toSorted());
  });

  test("markup in a label stays text", async () => {
    const line = '</title><script a="1">&';
    const { svg, inkml } = await synth.text(line);
    expect(parseXml(svg).children[0].text).toBe(line);
    expect(parseXml(inkml).children[1].text).toBe(line);
  });

  test("size, spacing, slant and neatness each do what they say", async () => {
    const plain = await synth.text("llll");
    expect((await synth.text("llll", { size: 2 })).width / plain.width).toBeCloseTo(2, 1);
    expect((await synth.text("llll", { spacing: 4 })).width).toBeGreaterThan(1.15 * plain.width);
    const leanOf = async (slant: number) => {
      const [{ points }] = parseInkml((await synth.math("|", { slant })).inkml).strokes;
      const [top, bottom] = [points[0], points[points.length - 1]];
      return (top[0] - bottom[0]) / (bottom[1] - top[1]);
    };
    expect((await leanOf(45)) - (await leanOf(0))).toBeCloseTo(1, 1);
    const scatterOf = async (neatness: number) => {
      const heights = (await synth.math("2".repeat(30), { neatness })).symbols.map(({ box }) => box[3] - box[1]);
      return mean(heights.map((height) => Math.abs(height - mean(heights))));
    };
    expect(await scatterOf(1)).toBeLessThan((await scatterOf(0)) / 3);
  });

  test("a red pen is red, and ruled paper has more on it than plain", async () => {
    const statsOf = async (options: object) => (await sharp((await synth.math("x+y", options)).png).stats()).channels;
    const [red, green] = await statsOf({ pen: "red" });
    expect(red.min - green.min).toBeGreaterThan(80);
    expect((await statsOf({ paper: "squared" }))[1].mean).toBeLessThan((await statsOf({ paper: "plain" }))[1].mean - 1);
  });

  test("what is wrong is named", async () => {
    await expect(synth.math("x+\\spadesuit")).rejects.toThrow(UnwritableError);
    await expect(synth.math("x", { neatness: 2 })).rejects.toThrow(/neatness/);
    await expect(synth.style([])).rejects.toThrow(/at least one/);
  });

  test("the recogniser reads most of what the pen writes", async () => {
    let right = 0;
    for (let seed = 0; seed < 20; seed++) {
      const { label, png } = await synth.math("y=\\frac{a+2}{3}", { seed });
      if ((await engine.math(png)).result.latex === label) right++;
    }
    expect(right).toBeGreaterThanOrEqual(12);
  });
});

describe("taking a style", () => {
  const labelsIn = async (sample: Parameters<typeof synth.style>[0][number]) =>
    (await synth.style([sample])).writers[0].samples.map(({ label }) => label);

  test("from labelled InkML, bare strokes, a picture, or one named symbol", async () => {
    const { inkml, png } = await synth.math("a+2", { neatness: 1 });
    const strokes = parseInkml(inkml).strokes.map(({ points }) => points);
    for (const sample of [Buffer.from(inkml), { strokes }, png])
      expect(await labelsIn(sample)).toEqual(["a", "+", "2"]);
    expect(await labelsIn({ label: "π", strokes: strokes.slice(0, 1) })).toEqual(["\\pi"]);
  });

  test("from a saved style, which must stand alone", async () => {
    const saved = Buffer.from(JSON.stringify(inventStyle(4)));
    expect(await synth.style([saved])).toEqual(inventStyle(4));
    await expect(synth.style([saved, saved])).rejects.toThrow(/alone/);
  });
});

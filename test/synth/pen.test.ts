import { describe, expect, test } from "vitest";
import { Random } from "../../src/base/random.ts";
import { mean, median } from "../../src/base/stats.ts";
import { aspectOf } from "../../src/ink/formula.ts";
import { boundsOf } from "../../src/ink/strokes.ts";
import { blendStyles, inventStyle, parseStyle, type Style, styleFromGlyphs } from "../../src/synth/hand/style.ts";
import { Writer } from "../../src/synth/hand/writer.ts";
import { ALPHABET } from "../../src/synth/pen/alphabet.ts";
import { gaussianNoise, noiseNear } from "../../src/synth/pen/noise.ts";
import { sampleEuler } from "../../src/synth/pen/sampler.ts";
import { samplingTimes } from "../../src/synth/pen/schedule.ts";
import { SHAPE_LENGTH, shapeDistance, steadied, toShape } from "../../src/synth/pen/shape.ts";
import { openPen } from "./support.ts";

const pen = openPen();

async function draw(style: Style, labels: string, seed = 0) {
  const [writer, random] = [await Writer.of(pen, style), new Random(seed)];
  const drawings = await pen.draw([...labels].map((label) => writer.order(label, random)));
  return drawings.map((strokes, i) => ({ label: labels[i], strokes }));
}

async function distance(first: Style, second: Style, labels: string) {
  const [a, b] = [await draw(first, labels, 1), await draw(second, labels, 2)];
  return mean(a.map(({ strokes }, i) => shapeDistance(toShape(strokes), toShape(b[i].strokes))));
}

describe("the flow", () => {
  test("Euler steps carry noise to a Gaussian whose denoiser is known", async () => {
    const deviation = 0.5;
    const denoise = async (noisy: Float32Array, t: number) =>
      noisy.map((x) => (x * (1 - t) * deviation ** 2) / ((1 - t) ** 2 * deviation ** 2 + t ** 2));
    const [sample] = await sampleEuler(denoise, Float32Array.of(2), samplingTimes(1000));
    expect(sample).toBeCloseTo(2 * deviation, 1);
  });

  test("a writer's noise is still standard", () => {
    const random = new Random(1);
    const noise = noiseNear(gaussianNoise(random, 20_000), 0.8, random);
    expect(mean(noise)).toBeCloseTo(0, 1);
    expect(mean(noise.map((value) => value ** 2))).toBeCloseTo(1, 1);
  });

  test.each([1, 2, 3, 4])("steadying keeps the curves of %i strokes, and damps their jitter", (strokes) => {
    const length = SHAPE_LENGTH / strokes;
    const curves = Float32Array.from({ length: SHAPE_LENGTH }, (_, at) => ((at % length) / length) ** 3 + (at % 2));
    expect(shapeDistance(steadied(curves, strokes), curves)).toBeLessThan(1e-5);
    const jittery = curves.map((value, at) => value + (at % 4 < 2 ? 0.1 : -0.1));
    expect(shapeDistance(steadied(jittery, strokes), curves)).toBeLessThan(0.7 * shapeDistance(jittery, curves));
  });

  test("few steps land nearer to where many do than other noise does", async () => {
    const writer = await Writer.of(pen, inventStyle(1));
    const drawIn = (steps: number, sign = 1) => {
      const orders = [..."abdhkmn23679"].map((label, seed) => writer.order(label, new Random(seed)));
      return pen.draw(
        orders.map((order) => ({ ...order, noise: order.noise.map((value) => sign * value) })),
        steps,
      );
    };
    const many = await drawIn(8);
    const distanceOf = (drawings) => median(drawings.map((one, i) => shapeDistance(toShape(one), toShape(many[i]))));
    const [few, other] = [distanceOf(await drawIn(2)), distanceOf(await drawIn(8, -1))];
    expect(few).toBeGreaterThan(0);
    expect(few).toBeLessThan(other / 2);
  });

  test("the pen knows its whole alphabet, of over 200 symbols", () => {
    expect(ALPHABET.size).toBeGreaterThan(200);
    expect([...ALPHABET.keys()].filter((label) => !pen.knows(label))).toEqual([]);
  });
});

describe("styles", () => {
  const LETTERS = "abdfghkmnrtxyz234579";

  test("a writer never repeats a drawing, yet is more like themself than like another", async () => {
    const own = await distance(inventStyle(1), inventStyle(1), LETTERS);
    expect(own).toBeGreaterThan(0.02);
    expect(own).toBeLessThan(0.7 * (await distance(inventStyle(1), inventStyle(2), LETTERS)));
  });

  test("a hand taken from some symbols carries over to others", async () => {
    // With no noise, a writer's habits of chance cannot hide their shapes.
    const typical = async (style: Style) => {
      const writer = await Writer.of(pen, style);
      const orders = [..."hkmnpqrtuz56789"].map((label, seed) => ({
        ...writer.order(label, new Random(seed)),
        noise: Array(SHAPE_LENGTH).fill(0),
        random: new Random(seed),
      }));
      return (await pen.draw(orders)).map(toShape);
    };
    const apart = (first, second) => mean(first.map((shape, i) => shapeDistance(shape, second[i])));
    const [near, far]: number[][] = [[], []];
    for (let seed = 0; seed < 12; seed++) {
      const taken = await typical(styleFromGlyphs(await draw(inventStyle(seed), "abcdefgxy01234(+".repeat(2))));
      near.push(apart(taken, await typical(inventStyle(seed))));
      far.push(apart(taken, await typical(inventStyle(seed + 100))));
    }
    expect(mean(near)).toBeLessThan(0.9 * mean(far));
  });

  test("a blend runs from one hand to the other", async () => {
    const [first, second] = [inventStyle(1), { ...inventStyle(2), slant: 20 }];
    expect(blendStyles(first, second, 0)).toEqual(first);
    expect(blendStyles(first, second, 1)).toEqual(second);
    const vectorOf = async (style: Style) => (await Writer.of(pen, style)).order("x", new Random(0)).writer[0];
    const blend = blendStyles(first, second, 0.25);
    expect(blend.slant).toBe(5);
    expect(await vectorOf(blend)).toBeCloseTo(0.75 * (await vectorOf(first)) + 0.25 * (await vectorOf(second)));
  });

  test("a wider hand writes wider letters, and a blend takes its share of that", async () => {
    const aspect = async (width: number) => {
      const glyphs = await draw({ ...inventStyle(4), width }, LETTERS.repeat(3));
      return mean(glyphs.map(({ strokes }) => Math.log(aspectOf(boundsOf(strokes)))));
    };
    expect(await aspect(2)).toBeGreaterThan((await aspect(-2)) + 0.1);
    expect(blendStyles(inventStyle(1), { ...inventStyle(2), width: 2 }, 0.25).width).toBe(0.5);
  });

  test("a style file of version 1 still loads and writes", async () => {
    const sample = {
      label: "7",
      strokes: [
        [
          [0, 0],
          [40, 0],
          [15, 70],
        ],
      ],
    };
    const writers = [{ weight: 1, seed: 5, samples: [sample] }];
    const saved = { version: 1, slant: 4, size: 1, spacing: 0.8, neatness: 0.5, writers };
    expect(parseStyle(saved)).toEqual(saved);
    const [{ strokes }] = await draw(parseStyle(saved), "7");
    expect(shapeDistance(toShape(strokes), toShape(sample.strokes))).toBeLessThan(0.4);
  });

  test("a saved style writes as it did before", async () => {
    const style = styleFromGlyphs(await draw(inventStyle(3), "abc"));
    expect(await draw(parseStyle(JSON.parse(JSON.stringify(style))), "axe")).toEqual(await draw(style, "axe"));
  });

  test("a style of a later version is refused", () => {
    expect(() => parseStyle({ ...inventStyle(0), version: 2 })).toThrow(/version/);
  });
});

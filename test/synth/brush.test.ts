import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import sharp from "sharp";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Random } from "../../src/base/random.ts";
import { distance } from "../../src/eval/canon.ts";
import { Inkgraph } from "../../src/index.ts";
import { cellsOf, layOutWord, pitchOf } from "../../src/synth/brush/layout.ts";
import { denoise, mixture } from "../../src/synth/brush/sampler.ts";
import { parseStyle, type Style } from "../../src/synth/hand/style.ts";
import { fixture, seeded } from "../support.ts";
import { scratchPaths, snapshotOf } from "./support.ts";

const engine = new Inkgraph({ workers: 1 });
afterAll(() => engine.close());
const scratch = scratchPaths();

test("the true velocity leads from noise to the picture", async () => {
  const [ink, levels] = [
    [0, 0.25, 1],
    [-12, -3, 0, 2],
  ];
  const painted = await denoise(Float32Array.of(1, -2, 0.5), levels, async (noisy, step) => {
    const [alpha, sigma] = mixture(levels[step]);
    return noisy.map((value, at) => (alpha * value - 2 * ink[at]) / sigma);
  });
  expect([...painted]).toEqual(ink.map((value) => expect.closeTo(value, 4)));
});

test("every letter of a word gets columns of its own, in order", () => {
  const bearings = { i: [1, 1], m: [8, 8] };
  fc.assert(
    fc.property(fc.stringMatching(/^[im]{1,12}$/), fc.nat(), (word, seed) => {
      const layout = layOutWord(word, bearings, 1, new Random(seed));
      const cells = cellsOf(layout).filter((cell) => cell >= 0);
      expect([...new Set(cells)]).toEqual([...word].map((_, at) => at));
    }),
    seeded(100),
  );
  const wide = layOutWord("m".repeat(60), bearings, 1.4, new Random(0));
  expect(pitchOf([wide.letters], bearings)).toBeCloseTo(1.4, 1);
});

describe("a style from an image", () => {
  let style: Style;
  beforeAll(async () => {
    style = parseStyle(JSON.parse(JSON.stringify(await engine.synth.style([fixture("words/line.png")]))));
  });

  test("paints words that read back, with a box for each letter", async () => {
    const { png, symbols, width } = await engine.synth.text("round the number", { style });
    const { text } = await engine.words(png);
    expect(distance(text, "round the number"), text).toBeLessThanOrEqual(3);
    expect(symbols.map(({ label }) => label).join("")).toBe("roundthenumber");
    expect(symbols.at(-1).box[2]).toBeGreaterThan(0.9 * width);
  });

  test("gives the same set on any number of threads, and counts the words that the pen drew", async () => {
    const [first, second] = [scratch(), scratch()];
    const options = { kind: "text", style, lines: ["a αβ"], count: 7, preview: true, look: "photo" };
    const { tally } = await engine.synth.set({ ...options, out: first, workers: 1 });
    await engine.synth.set({ ...options, out: second, workers: 2 });
    expect(tally).toEqual({ dropped: 0, drawn: 7 });
    expect(snapshotOf(second)).toEqual(snapshotOf(first));
    expect(readFileSync(join(first, "ink/000000.inkml"), "utf8")).toContain('<trace id="0">');
  });

  test("still writes formulas, with the pen", async () => {
    expect((await engine.synth.math("x^2", { style })).edges).toEqual([[0, 1, "sup"]]);
  });

  test("refuses a character outside the alphabet, by name", async () => {
    await expect(engine.synth.text("a 한", { style })).rejects.toThrow(/cannot write 한/);
  });

  test("cannot be taken from a picture with no ink", async () => {
    const blank = sharp({ create: { width: 200, height: 60, channels: 3, background: "white" } });
    await expect(engine.synth.style([await blank.png().toBuffer()])).rejects.toThrow(
      /sample 1: it holds no handwriting/,
    );
  });
});

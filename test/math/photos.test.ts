import fc from "fast-check";
import sharp from "sharp";
import { afterAll, describe, expect, it } from "vitest";
import { Random } from "../../src/base/random.ts";
import { distance, mathTokens } from "../../src/eval/canon.ts";
import { Inkgraph } from "../../src/index.ts";
import { partsOf, pointsOf } from "../../src/ink/cut.ts";
import { boundsOf, mapPoints, type Stroke } from "../../src/ink/strokes.ts";
import { linesOf } from "../../src/recognition/formula/lines.ts";
import { scribble } from "../../src/synth/render/clutter.ts";
import { writeChinese } from "../../training/mathnet/data/chinese.ts";
import { seeded } from "../support.ts";
import { FORMULAS, glyph, line } from "./hand.ts";

const engine = new Inkgraph({ workers: 1 });
afterAll(() => engine.close());

/** A JPEG of strokes whose digits are 100 units high, on unevenly lit paper. `under` is SVG in the same units. */
async function photo(
  strokes: readonly Stroke[],
  { digit = 30, ink = "#223", blur = 0.6, under = "", margin = 25 } = {},
) {
  const [left, top, right, bottom] = boundsOf(strokes);
  const [width, height] = [right - left + 2 * margin, bottom - top + 2 * margin];
  const size = [width, height].map((side) => Math.round((side * digit) / 100));
  const path = strokes.map((stroke) => `M${stroke[0]}L${stroke.join(" ")}`).join("");
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${size[0]}" height="${size[1]}" viewBox="${left - margin} ${top - margin} ${width} ${height}" preserveAspectRatio="none">
    <linearGradient id="light"><stop stop-color="#dcd6c8"/><stop offset="1" stop-color="#a8a49a"/></linearGradient>
    <rect x="${left - margin}" y="${top - margin}" width="${width}" height="${height}" fill="url(#light)"/>${under}
    <path d="${path}" fill="none" stroke="${ink}" stroke-width="8" stroke-linecap="round" stroke-linejoin="round"/>
  </svg>`;
  return sharp(Buffer.from(svg)).blur(blur).jpeg({ quality: 75 }).toBuffer();
}

const read = async (strokes: readonly Stroke[], look = {}) => (await engine.math(await photo(strokes, look))).result;
const tilted = (strokes: readonly Stroke[], slope: number) =>
  mapPoints(strokes, (x, y) => [x - slope * y, y + slope * x]);
const SUM = line("24+3=7");
const WORKING = ["23+34=77", "2x=77+34", "2x=43+27", "3y+2=x+4", "4x=23+72"];
const page = WORKING.flatMap((labels, row) => line(labels, 30 * (row % 2), 190 * row));

describe("a photo", () => {
  it.each([
    ["only 30 pixels high", SUM, { digit: 20 }],
    ["large", SUM, { digit: 200, blur: 3 }],
    ["in faint pencil", SUM, { ink: "#97948d" }],
    ["out of focus", SUM, { blur: 1.6 }],
    ["tilted", tilted(SUM, 0.08), {}],
    ["on ruled paper", SUM, { under: '<path d="M-99 104H999M-99 -18H999" stroke="#678" stroke-width="3"/>' }],
  ])("is read when it is %s", async (_, strokes, look) => {
    expect((await read(strokes, look)).latex).toBe("24+3=7");
  });

  it("keeps a wrong sum as it is", async () => {
    expect((await read(line("2+2=3"))).latex).toBe("2+2=3");
  });

  it("parts symbols that touch", async () => {
    const { latex, symbols, traced } = await read([...glyph("4", 0, 0), ...glyph("+", 62, 4), ...line("3=7", 140)]);
    expect(latex).toBe("4+3=7");
    expect(symbols.flatMap(({ strokes }) => strokes).sort((a, b) => a - b)).toEqual([...(traced ?? []).keys()]);
  });

  it("leaves out what is crossed out, and says so", async () => {
    const struck = mapPoints([scribble([3, 0, 3.6, 1], new Random(1))], (x, y) => [100 * x, 100 * y]);
    const { latex, warnings } = await read([...line("2+3"), ...glyph("4", 300, 0), ...struck, ...line("=7", 420)]);
    expect(latex).toBe("2+3=7");
    expect(warnings).toEqual([expect.stringContaining("part of no symbol")]);
  });

  it("gives every line of working, in order", async () => {
    const { latex } = await read(tilted(page, 0.05));
    const rows = latex.replace(/\\(?:begin|end)\{gathered\}/g, "").split(" \\\\ ");
    expect(rows).toHaveLength(WORKING.length);
    // A symbol may be misread, but no line may be lost or out of place.
    for (const [at, row] of rows.entries()) expect(distance(mathTokens(row), WORKING[at])).toBeLessThanOrEqual(1);
  });
});

it("gives Chinese words as text", async () => {
  const word = writeChinese("解得", new Random(1)).flatMap(({ strokes }) => strokes);
  const strokes = [...mapPoints(word, (x, y) => [100 * x - 330, 100 * y + 100]), ...line("x=3")];
  expect((await engine.math({ strokes })).result.latex).toBe("\\text{解得}x=3");
});

it("gives an English word as text, and a product of letters as it is", async () => {
  const written = async (latex: string) => (await engine.synth.math(latex, { seed: 2, neatness: 0.9 })).png;
  expect((await engine.math(await written("x=2\\text{ and }y=3"))).result.latex).toBe("x=2\\text{ and }y=3");
  expect((await engine.math(await written("E=mgh"))).result.latex).toBe("E=mgh");
});

describe("lines", () => {
  it("are found in any order of strokes, and at any slight tilt", () => {
    const rowOf = (stroke: number) => Math.round((boundsOf([page[stroke]])[1] - 30) / 190);
    fc.assert(
      fc.property(fc.nat(), fc.double({ min: -0.12, max: 0.12, noNaN: true }), (seed, slope) => {
        const order = new Random(seed).shuffled([...page.keys()]);
        const lines = linesOf(
          tilted(
            order.map((stroke) => page[stroke]),
            slope,
          ),
        );
        expect(lines.map((found) => [...new Set(found.map((at) => Math.abs(rowOf(order[at]))))])).toEqual([
          [0],
          [1],
          [2],
          [3],
          [4],
        ]);
      }),
      seeded(20),
    );
  });

  it("keep a fraction whole", () => {
    const fractions = [0, 400, 800, 1200, 1600].flatMap((dx) =>
      mapPoints(FORMULAS["\\frac{x+1}{2}"], (x, y) => [x + dx, y]),
    );
    const bar = [0, 900].map((x): [number, number] => [x, 520]);
    const lines = linesOf([...fractions, ...line("2x+34+77x", 0, 390), bar, ...line("4x+23+72x", 0, 550)]);
    expect(lines.map(({ length }) => length)).toEqual([fractions.length, 29]);
  });
});

it("cuts a stroke into parts that keep all of its points, in order", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 30 }), fc.array(fc.integer({ min: -3, max: 33 })), (length, cuts) => {
      const strokes = [Array.from({ length }, (_, at): [number, number] => [at, 0])];
      const pieces = partsOf(strokes, 0, cuts).map((part) => pointsOf(strokes, part));
      expect(pieces.flatMap((piece, at) => piece.slice(Math.sign(at)))).toEqual(strokes[0]);
      expect(pieces.every((piece) => piece.length >= Math.min(2, length))).toBe(true);
    }),
    seeded(200),
  );
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { components } from "../../src/image/components.ts";
import { dilate } from "../../src/image/morphology.ts";
import { createRaster } from "../../src/image/raster.ts";
import { warp } from "../../src/image/warp.ts";
import { fitCurl } from "../../src/recognition/dewarp/curl.ts";
import { grainOf } from "../../src/recognition/dewarp/grain.ts";
import { fitPerspective, fitTrend } from "../../src/recognition/dewarp/perspective.ts";
import { levelling } from "../../src/recognition/dewarp/view.ts";
import { decodeGreedily } from "../../src/recognition/ocr/recognise.ts";
import { seeded } from "../support.ts";

const rasters = fc
  .tuple(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 9 }))
  .chain(([width, height]) =>
    fc
      .uint8Array({ minLength: width * height, maxLength: width * height })
      .map((data) => ({ width, height, channels: 1, data })),
  );

const within =
  ({ width }, reach) =>
  (a, b) =>
    Math.abs((a % width) - (b % width)) <= reach && Math.abs(Math.floor(a / width) - Math.floor(b / width)) <= reach;

describe("pixels", () => {
  it("dilation equals the maximum over the window", () => {
    fc.assert(
      fc.property(rasters, fc.nat(7), (raster, reach) => {
        const isNear = within(raster, reach);
        const expected = raster.data.map((_, at) => Math.max(...raster.data.filter((_, other) => isNear(at, other))));
        expect(dilate(raster, reach).data).toEqual(expected);
      }),
      seeded(100),
    );
  });

  it("components hold each chosen pixel once, and no two of them touch", () => {
    fc.assert(
      fc.property(rasters, (raster) => {
        const found = components(raster, 0, 90).map(({ pixels }) => [...pixels]);
        expect(found.flat().sort((a, b) => a - b)).toEqual(
          [...raster.data.keys()].filter((at) => raster.data[at] <= 90),
        );
        const touch = (one, other) => one.some((a) => other.some((b) => within(raster, 1)(a, b)));
        expect(found.some((one, i) => found.slice(i + 1).some((other) => touch(one, other)))).toBe(false);
      }),
      seeded(100),
    );
  });

  it("a warp by half a turn reverses the pixels", () => {
    fc.assert(
      fc.property(rasters, (raster) => {
        const { width, height, data } = raster;
        expect(warp(raster, width, height, ([x, y]) => [width - x, height - y]).data).toEqual(data.toReversed());
      }),
      seeded(50),
    );
  });

  it("CTC decoding joins repeats, keeps letters that a blank parts, and notes spaces", () => {
    const alphabet = ["", "a", "b", " "];
    const probabilities = Float32Array.from(
      [1, 1, 0, 1, 3, 2].flatMap((best) => alphabet.map((_, i) => Number(i === best))),
    );
    expect(decodeGreedily(probabilities, alphabet, 8)).toMatchObject([
      { text: "a", x: 8, spaceBefore: 0 },
      { text: "a", x: 28 },
      { text: "b", spaceBefore: 1 },
    ]);
  });
});

describe("flattening", () => {
  const extent = [0, 0, 1000, 1000];
  const grid = Array.from({ length: 400 }, (_, i) => [25 + 50 * (i % 20), 25 + 50 * Math.floor(i / 20)]);
  const segmentsWith = (slopeAt) => grid.map((centre) => ({ centre, length: 50, slope: slopeAt(centre), weight: 1 }));

  it("finds a trend in spite of outliers", () => {
    const samples = Array.from({ length: 50 }, (_, at) => ({
      at,
      value: at % 5 === 0 ? 0.6 : 0.02 + 0.001 * at,
      weight: 1,
    }));
    const [intercept, gradient] = fitTrend(samples, 1, 1);
    expect(intercept).toBeCloseTo(0.02, 2);
    expect(gradient).toBeCloseTo(0.001, 3);
  });

  it("finds the angle of lines of ink", () => {
    const noise = (i) => Math.abs(Math.sin(i * 12.9898 + 1) * 43_758.5453) % 1;
    fc.assert(
      fc.property(fc.integer({ min: -88, max: 88 }), (degrees) => {
        const lines = Array.from({ length: 4000 }, (_, i) => [noise(i) * 300, 24 * (i % 12) + noise(-i) * 8]);
        const turned = lines.map(levelling((-degrees * Math.PI) / 180).forward).map(([x, y]) => [x + 500, y + 500]);
        expect(Math.abs((grainOf(turned) * 180) / Math.PI - degrees)).toBeLessThan(4);
      }),
      seeded(15),
    );
  });

  it("straightens a bowed line", () => {
    const bow = (x) => 0.0001 * (x - 500) ** 2;
    const curl = fitCurl(
      segmentsWith(([x]) => 0.0002 * (x - 500)),
      extent,
      20,
    );
    const ys = [100, 300, 500, 700, 900].map((x) => curl.forward([x, 400 + bow(x)])[1]);
    expect(Math.max(...ys) - Math.min(...ys)).toBeLessThan(2);
  });

  it("maps every point back to where it came from", () => {
    const segments = segmentsWith(([x, y]) => 0.0002 * (y - 500) + 0.05 * Math.sin(x / 200));
    const transforms = [
      fitCurl(segments, extent, 20),
      fitPerspective(createRaster(1000, 1000, 1, 255), segments, extent, 20),
    ];
    fc.assert(
      fc.property(fc.constantFrom(...transforms), fc.nat(1000), fc.nat(1000), (transform, x, y) => {
        const [backX, backY] = transform.back(transform.forward([x, y]));
        expect(Math.hypot(backX - x, backY - y)).toBeLessThan(0.1);
      }),
      seeded(100),
    );
  });
});

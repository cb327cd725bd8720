import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/base/random.ts";
import { enumeratorsOf, follows } from "../../src/layout/enumerators.ts";
import { combineFigures } from "../../src/layout/figure-votes.ts";
import { featuresOf } from "../../src/layout/model/features.ts";
import { inventEnumeration } from "../../training/layout/data/enumerations.ts";
import { seeded } from "../support.ts";

describe("an enumerator", () => {
  it.each([
    ["Aufgabe 3: Zeige", "3", 3, "Zeige"],
    ["Q1.4: Describe", "1.4", 4, "Describe"],
    ["( ) 12. Which", "12", 12, "Which"],
    ["100) Name", "100", 100, "Name"],
    ["XIV. Name", "XIV", 14, "Name"],
    ["Il. Name", "II", 2, "Name"],
    ["十二、计算", "十二", 12, "计算"],
    ["第7题 已知", "7", 7, "已知"],
  ])("is read from %s", (text, numeral, value, rest) => {
    const [first] = enumeratorsOf(text);
    expect([first.numeral, first.value, text.slice(first.length)]).toEqual([numeral, value, rest]);
  });

  it("may have two readings, and a sentence has none", () => {
    expect(enumeratorsOf("(i) Show").map(({ value }) => value)).toEqual([1, 9]);
    expect(enumeratorsOf("Explain why 3 is odd")).toEqual([]);
  });

  it("follows the one before it, in every style of numbering that pages are generated with", () => {
    fc.assert(
      fc.property(fc.nat(), fc.boolean(), fc.integer({ min: 1, max: 8 }), (seed, isChinese, value) => {
        const labelOf = inventEnumeration("question", isChinese, new Random(seed));
        const [before, next] = [value, value + 1].map((one) => enumeratorsOf(`${labelOf(one)} Explain why`));
        expect(
          next.some((one) => before.some((other) => follows(one, other))),
          labelOf(value),
        ).toBe(true);
      }),
      seeded(300),
    );
  });
});

it("a page's features are finite, and as many for any text and box", () => {
  const item = fc.record({
    text: fc.string({ unit: "binary" }),
    place: fc.tuple(fc.nat(50), fc.nat(50), fc.nat(9), fc.nat(3)).map(([x, y, w, h]) => [x, y, x + w, y + h]),
    confidence: fc.constant(1),
  });
  const widthsOf = (features) => Object.values(features).map((rows) => [...new Set(rows.map(({ length }) => length))]);
  const usual = widthsOf(featuresOf([{ text: "1. a", place: [0, 0, 1, 1], confidence: 1 }]));
  fc.assert(
    fc.property(fc.array(item, { minLength: 1, maxLength: 6 }), (items) => {
      const features = featuresOf(items);
      expect(widthsOf(features)).toEqual(usual);
      expect(Object.values(features).flat(2).every(Number.isFinite)).toBe(true);
    }),
    seeded(100),
  );
});

describe("figures", () => {
  const halves = [
    { box: [0, 0, 9, 10], confidence: 0.9 },
    { box: [11, 0, 21, 10], confidence: 0.9 },
  ];
  const detected = (label, confidence) => ({ label, box: [0, 0, 20, 10], confidence });

  it("in pieces become one under a detection, and surer than it", () => {
    const [figure, ...others] = combineFigures(halves, [detected("figure", 0.6)]);
    expect([figure.box, others]).toEqual([[0, 0, 21, 10], []]);
    expect(figure.confidence).toBeGreaterThan(0.6);
  });

  it("are none where the detector is surer of a table", () => {
    expect(combineFigures(halves, [detected("figure", 0.4), detected("table", 0.8)])).toEqual([]);
  });

  it("are the drawings alone in a pipeline without a detector", () => {
    expect(combineFigures(halves, [])).toEqual(halves);
  });
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { distance } from "fastest-levenshtein";
import sharp from "sharp";
import { afterAll, describe, expect, it } from "vitest";
import { toMarked } from "../../src/document/marked-text.ts";
import { spacedAtomsOf } from "../../src/document/spans.ts";
import { stretchesLike } from "../../src/exam/search/approximate.ts";
import { phraseFinder } from "../../src/exam/search/phrase.ts";
import { contains, grow } from "../../src/image/geometry.ts";
import { fromSharp } from "../../src/image/raster.ts";
import { Inkgraph } from "../../src/index.ts";
import { fixture, inkgraph, seeded, spansOf, tempFolder } from "../support.ts";

function hits(query, text, confidence = 0.99) {
  const entries = spacedAtomsOf(spansOf(text, confidence)).map((spans) => ({ spans }));
  const textOf = ({ start, end }) => toMarked(entries.slice(start, end).flatMap(({ spans }) => spans)).trim();
  return phraseFinder(query)(entries).map(textOf);
}

describe("a phrase", () => {
  it("costs what the nearest stretch of the text differs by", () => {
    const letters = (minLength) => fc.string({ unit: fc.constantFrom("a", "b", "c"), minLength, maxLength: 9 });
    const unit = { changed: (a, b) => Number(a !== b), missing: () => 1, extra: () => 1 };
    const property = fc.property(letters(3), letters(1), (pattern, text) => {
      const found = stretchesLike([...pattern], [...text], unit, 2);
      const leastAt = (end) =>
        Math.min(...[...text.slice(0, end)].map((_, at) => distance(pattern, text.slice(at, end))));
      const ends = [...text].map((_, at) => at + 1).filter((end) => leastAt(end) <= 2);
      expect(found.map(({ end, cost }) => [end, cost])).toEqual(ends.map((end) => [end, leastAt(end)]));
      for (const { start, end, cost } of found) expect(distance(pattern, text.slice(start, end))).toBe(cost);
    });
    fc.assert(property, seeded(300));
  });

  it.each([
    ["FINDTHE  area", "(a) Find the area of it.", "Find the area"],
    ["the perimeter", "Find the perirneter, then stop", "the perirneter"],
    ["x^2+1", "Let ⟦y=x^{2}+1⟧ be", "⟦y=x^{2}+1⟧"],
    ["if $\\dfrac{a}{b} \\le 2$ then", "If ⟦\\frac{a}{b}\\leq2⟧, then", "If ⟦\\frac{a}{b}\\leq2⟧, then"],
    ["sin x", "of ⟦\\sin x⟧", "⟦\\sin x⟧"],
    ["eleve", "un élève", "élève"],
    ["最小值", "求函数的最小值。", "最小值"],
    ["12", "In 3124, 12. Then", "12"],
  ])("%s is found in %s", (query, text, found) => {
    expect(hits(query, text)).toEqual([found]);
  });

  it.each([
    ["the", "look at her"],
    ["volume", "Find the value"],
    ["weighs 25 kg", "It weighs 35 kg"],
    ["2.5", "25 and 12.5"],
    ["x+1", "⟦x-1⟧"],
    ["求函数的最大值", "求函数的最小值"],
  ])("%s is not found in %s", (query, text) => {
    expect(hits(query, text)).toEqual([]);
  });

  it("forgives a character that was hard to read", () => {
    expect(hits("求函数的最大值", "求函数的最太值", 0.5)).toHaveLength(1);
  });
});

describe("finding on a page", () => {
  const engine = new Inkgraph({ workers: 1 });
  afterAll(() => engine.close());

  it("gives a box on a turned photo, whose text and ink are the phrase's", async () => {
    const photo = await sharp(fixture("exam/english.png")).rotate(100, { background: "white" }).png().toBuffer();
    const reading = await engine.exam(photo);
    const { result, masks } = await engine.find(reading, "prime number", { masks: true });
    expect(result.matches).toMatchObject([{ text: "prime number", score: 1, ink: "print", question: "1", page: 1 }]);
    const [{ box }] = result.matches;
    expect((await engine.find(reading, { box })).result.matches[0].text).toContain("prime number");
    expect((await engine.find(reading, "square root")).result.matches).toEqual([]);

    const [mask, grey] = [await fromSharp(sharp(masks.get(1)), 1), await fromSharp(sharp(photo), 1)];
    const inked = [...mask.data.keys()].filter((at) => mask.data[at] > 0);
    expect(inked.length).toBeGreaterThan(200);
    expect(inked.every((at) => contains(grow(box, 3), [at % mask.width, at / mask.width]))).toBe(true);
    expect(inked.filter((at) => grey.data[at] < 200).length).toBeGreaterThan(0.8 * inked.length);
  });

  it("is a command, which names its page and writes masks", async () => {
    const out = tempFolder();
    const printed = await inkgraph(["find", fixture("exam/formulas.png"), "\\vec{AB} = (3, 4)"]);
    expect(JSON.parse(printed.stdout).matches).toMatchObject([{ question: "2" }]);
    await inkgraph(["find", fixture("exam/english.png"), "--box", "0,0,2000,2000", "--out", out]);
    expect(JSON.parse(readFileSync(join(out, "english.matches.json"), "utf8")).matches.length).toBeGreaterThan(2);
    expect((await sharp(join(out, "english.mask-1.png")).stats()).channels[0].max).toBe(255);
  });

  it.each([
    [2, ["page.png"]],
    [2, ["page.png", " "]],
    [2, ["page.png", "--box", "5,5,1,1"]],
    [1, ["missing.png", "x"]],
  ])("exits with %i for %j", async (status, args) => {
    expect(await inkgraph(["find", ...args])).toMatchObject({ status, stdout: "" });
  });
});

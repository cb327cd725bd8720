import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import sharp from "sharp";
import { afterAll, describe, expect, test } from "vitest";
import { sum } from "../../src/base/stats.ts";
import { distance } from "../../src/eval/canon.ts";
import { Inkgraph } from "../../src/index.ts";
import { Spelling } from "../../src/recognition/words/reader.ts";
import { fixture, inkgraph, seeded, tempFolder } from "../support.ts";

const engine = new Inkgraph({ workers: 1 });
afterAll(() => engine.close());

const [LINE, TEXT] = [fixture("words/line.png"), "both angles have the same size"];
const written = async (text, seed) => (await engine.synth.text(text, { seed, neatness: 0.8, size: 0.6 })).png;
const paper = (width, height) => sharp({ create: { width, height, channels: 3, background: "white" } }).png();

/** A folder that teaches some words, by three writers each. */
async function listOf(texts) {
  const folder = join(tempFolder(), "list");
  mkdirSync(folder);
  const examples = Object.entries(texts).flatMap(([label, text]) => [1, 2, 3].map((seed) => ({ label, text, seed })));
  for (const [at, { text, seed }] of examples.entries())
    writeFileSync(join(folder, `${at}.png`), await written(text, seed));
  writeFileSync(join(folder, "labels.tsv"), examples.map(({ label }, at) => `${at}\t${label}\n`).join(""));
  return folder;
}

describe("a spelling", () => {
  const alphabet = ["", "a", "b"];

  test("keeps double letters that a blank parts", () => {
    const frames = [1, 1, 0, 1, 2].map((best) => alphabet.map((_, at) => (at === best ? 0.8 : 0.1)));
    expect(new Spelling(frames, alphabet).text).toBe("aab");
  });

  test("shares all of its chance among the texts that it could be", () => {
    const frame = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 3, maxLength: 3 });
    const textsOf = (length) => (length === 0 ? [""] : ["", ...textsOf(length - 1).flatMap((t) => [`a${t}`, `b${t}`])]);
    fc.assert(
      fc.property(fc.array(frame, { minLength: 1, maxLength: 4 }), (weights) => {
        const frames = weights.map((own) => own.map((weight) => weight / sum(own)));
        const spelling = new Spelling(frames, alphabet);
        expect(sum(textsOf(frames.length).map((text) => spelling.probabilityOf(text)))).toBeCloseTo(1);
        expect(spelling.probabilityOf("c")).toBe(0);
      }),
      seeded(50),
    );
  });
});

describe("words", () => {
  test.each([0, -6])("are read from a line that is tilted by %i degrees", async (angle) => {
    const { text } = await engine.words(await sharp(LINE).rotate(angle, { background: "white" }).toBuffer());
    expect(distance(text, TEXT), text).toBeLessThanOrEqual(3);
  });

  test("are read line by line, from the top", async () => {
    const lines = await Promise.all(["second line here", "the first one"].map((text) => written(text, 2)));
    const page = paper(520, 170).composite(lines.map((input, at) => ({ input, left: 10, top: 90 - 80 * at })));
    const result = await engine.words(await page.toBuffer());
    expect(distance(result.text, "the first one\nsecond line here"), result.text).toBeLessThanOrEqual(4);
    expect(result.lines[0].box[3]).toBeLessThan(result.lines[1].box[1]);
  });

  test("are not invented for a blank picture", async () => {
    const result = await engine.words(await paper(300, 60).toBuffer());
    expect(result).toMatchObject({ text: "", lines: [], warnings: ["the image holds no words"] });
  });

  test("come out as text on an exam page", async () => {
    const page = sharp(fixture("exam/english.png")).composite([{ input: LINE, left: 70, top: 540, blend: "multiply" }]);
    const { document } = await engine.exam(await page.toBuffer());
    const texts = document.nodes("writing").map(({ text }) => text);
    expect(Math.min(...texts.map((text) => distance(text, TEXT))), texts.join("|")).toBeLessThanOrEqual(4);
  });
});

describe("a word list", () => {
  test("reads other hands by shape alone, whatever its labels' script", async () => {
    const listed = new Inkgraph({
      workers: 1,
      words: { list: await listOf({ 对: "right", 错: "wrong", 无: "none" }) },
    });
    const { lines } = await listed.words(await written("wrong", 9));
    await listed.close();
    expect(lines).toMatchObject([{ text: "错", alternatives: [{}, {}] }]);
  });

  test("answers a blank on an exam page", async () => {
    const listed = new Inkgraph({ workers: 1, words: { list: await listOf({ Seven: "seven", Eight: "eight" }) } });
    const input = await sharp(await written("seven", 9))
      .trim()
      .resize({ width: 80 })
      .toBuffer();
    const page = sharp(fixture("exam/english.png")).composite([{ input, left: 198, top: 345, blend: "multiply" }]);
    const { result } = await listed.exam(await page.toBuffer());
    await listed.close();
    expect(result.questions[1].answer).toContain("Seven");
  });
});

describe("the command", () => {
  test("writes text and JSON, and scores a labelled folder", async () => {
    const out = tempFolder();
    expect(await inkgraph(["words", LINE, "--out", out])).toMatchObject({ status: 0 });
    expect(readFileSync(join(out, "line.txt"), "utf8")).toBe(
      `${JSON.parse(readFileSync(join(out, "line.json"))).text}\n`,
    );
    const { stdout } = await inkgraph(["eval", "words", fixture("words")]);
    expect(JSON.parse(stdout).character_error).toBeLessThan(15);
  });

  test.each([
    ["--reader", /reader\.json is missing or damaged/],
    ["--word-list", /expected a folder with a labels\.tsv/],
  ])("names what is wrong with %s", async (flag, message) => {
    const { status, stderr } = await inkgraph(["words", LINE, flag, tempFolder()]);
    expect(status).toBe(1);
    expect(stderr).toMatch(message);
  });
});

import sharp from "sharp";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { fromSharp, toSharp } from "../../src/image/raster.ts";
import { warp } from "../../src/image/warp.ts";
import { Inkgraph, replayAudit } from "../../src/index.ts";
import { INK_LEVEL } from "../../src/recognition/text/print.ts";
import { fixture } from "../support.ts";

const ENGLISH = fixture("exam/english.png");
const engine = new Inkgraph();
afterAll(() => engine.close());

const textsOf = ({ result }) => result.questions.map(({ number, text }) => `${number} ${text}`);
const svg = (body) => Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="884" height="767">${body}</svg>`);

describe("a clean page", () => {
  it("in English keeps its spaces and blanks, and gets its figure", async () => {
    const reading = await engine.exam(ENGLISH, { overlay: true });
    expect(textsOf(reading)).toEqual([
      "1 Which of these numbers is a prime number?\n\nA. 21\n\nB. 27\n\nC. 29\n\nD. 33",
      "2 A week has ____ days and a year has ____ months.",
      "3 The figure shows a triangle with its height.\n\n(a) Find the area of the triangle.\n\n(b) Explain how you found it.",
    ]);
    const { questions } = reading.result;
    expect(questions.map(({ type }) => type)).toEqual(["multiple-choice", "short-answer", "long-answer"]);
    expect(questions[2].figures).toMatchObject([{ file: "english.figure-1.png" }]);
    expect([...reading.pictures.keys()]).toEqual(["english.figure-1.png", "english.overlay-1.jpg"]);
  });

  it("in Chinese gets its options, fraction and parts", async () => {
    const { questions } = (await engine.exam(fixture("exam/chinese.png"))).result;
    expect(questions.map(({ number }) => number)).toEqual(["1", "2", "3", "4"]);
    expect(questions[0].options.map(({ text }) => text)).toEqual(["$\\frac{2}{3}$", "5", "12", "8"]);
    expect(questions[1].options[3]).toEqual({ label: "D", text: "零是最小的正数" });
    expect(questions[2].parts[1]).toEqual({ label: "(2)", text: "求这个长方形的面积。" });
  });

  it("in a PDF carries questions over to the next column and page", async () => {
    const { questions } = (await engine.exam(fixture("exam/two-pages.pdf"))).result;
    expect(questions.map(({ regions }) => regions.map(({ page }) => page))).toEqual([
      [1],
      [1],
      [1, 1],
      [1],
      [1, 2],
      [2],
    ]);
    expect(questions[4].text).toContain("After four minutes the water boils.");
  });
});

describe("a photo", () => {
  let clean = {};
  beforeAll(async () => {
    clean = await engine.exam(ENGLISH);
  });

  /** The page on a dark desk, as `toPage` sees it, with a shadow across it. */
  async function photograph(toPage) {
    const photo = warp(await fromSharp(sharp(ENGLISH), 3), 1300, 1300, toPage, 60);
    const shaded = photo.data.map((value, at) => value * ((at / 3) % 1300 > 700 ? 0.6 : 0.9));
    return toSharp({ ...photo, data: shaded })
      .blur(0.5)
      .jpeg()
      .toBuffer();
  }

  const turned =
    (degrees) =>
    ([x, y]) => {
      const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
      return [442 + (x - 650) * cos + (y - 650) * sin, 383 + (y - 650) * cos - (x - 650) * sin];
    };
  const tiltedAndCurled = ([x, y]) => {
    const depth = 1 + 0.0003 * (y - 650) + 0.0002 * (x - 650);
    return [442 + (x - 650) / depth, 383 + (y - 650) / depth + 14 * Math.sin(x / 220)];
  };

  it.each([
    ["turned by 45°", turned(45)],
    ["turned by 90°", turned(90)],
    ["turned by 200°", turned(200)],
    ["tilted and curled", tiltedAndCurled],
  ])("%s reads the same, and its boxes lie on the upload", async (_, toPage) => {
    const reading = await engine.exam(await photograph(toPage));
    expect(textsOf(reading)).toEqual(textsOf(clean));
    const middleOf = ({ result }) => {
      const [left, top, right, bottom] = result.questions[1].box;
      return [(left + right) / 2, (top + bottom) / 2];
    };
    const [[x, y], [cleanX, cleanY]] = [toPage(middleOf(reading)), middleOf(clean)];
    expect(Math.hypot(x - cleanX, y - cleanY)).toBeLessThan(30);
  });

  it("is read through red and blue pen, which the cleaned page lacks", async () => {
    const scrawl = (y, colour) =>
      `<path d="M70 ${y}q40 -40 80 0${"t80 0".repeat(6)}" fill="none" stroke="${colour}" stroke-width="3"/>`;
    const marked = await sharp(ENGLISH)
      .toColourspace("srgb")
      .composite([{ input: svg(scrawl(280, "#d22") + scrawl(470, "#23c") + scrawl(620, "#d22")), blend: "multiply" }])
      .png()
      .toBuffer();
    const reading = await engine.exam(marked, { cleaned: true });
    expect(textsOf(reading)).toEqual(textsOf(clean));
    const { data, width, height } = await fromSharp(sharp(reading.pictures.get("exam.cleaned-1.png")), 1);
    const darkestBetween = (top, bottom) =>
      data
        .subarray(width * Math.round(top * height), width * Math.round(bottom * height))
        .reduce((a, b) => Math.min(a, b));
    expect([darkestBetween(0.3, 0.4) < 50, darkestBetween(0.76, 0.83) > INK_LEVEL]).toEqual([true, true]);
  });

  it.each([
    ["a blank page", () => sharp(svg('<rect width="884" height="767" fill="#eee"/>'))],
    [
      "a picture of no paper",
      () =>
        sharp(
          svg(
            '<filter id="f"><feTurbulence baseFrequency="0.03" numOctaves="4"/></filter><rect width="884" height="767" filter="url(#f)"/>',
          ),
        ),
    ],
    ["a single pixel", () => sharp(ENGLISH).resize(1, 1)],
    ["a thin strip", () => sharp(ENGLISH).resize(3000, 2, { fit: "fill" })],
  ])("of %s gives no questions and a warning", async (_, make) => {
    const { result } = await engine.exam(await make().png().toBuffer());
    expect(result).toMatchObject({ questions: [], passages: [], warnings: ["page 1: no printed text was found"] });
  });
});

describe("the library", () => {
  it("stops when it is cancelled", async () => {
    const cancel = new AbortController();
    await expect(
      engine.exam(ENGLISH, { signal: cancel.signal, onProgress: () => cancel.abort() }),
    ).rejects.toMatchObject({ name: "AbortError" });
  });

  it("runs a stage of the user's own", async () => {
    const measure = () => ({
      scope: "page",
      needs: ["image"],
      adds: [],
      run: ({ document, layers }) => document.warn(`${layers.get("image").width} wide`),
    });
    const own = new Inkgraph({
      stages: { measure },
      pipelines: { exam: { version: 1, given: ["image"], stages: [{ use: "measure" }] } },
    });
    expect((await own.exam(fixture("formats/marks.png"))).result.warnings).toEqual(["96 wide"]);
  });

  it("runs a pipeline that has none of the optional stages", async () => {
    const uses = [
      "rectify",
      "separate-ink",
      "read-text",
      "find-figures",
      "order",
      "group-questions",
      "pair-figures",
      "verify",
    ];
    const own = new Inkgraph({
      pipelines: { exam: { version: 1, given: ["image"], stages: uses.map((use) => ({ use })) } },
    });
    expect((await own.exam(ENGLISH)).result.questions.map(({ status }) => status)).toEqual(["ok", "ok", "ok"]);
    await own.close();
  });

  it("checks its arguments", async () => {
    expect(() => new Inkgraph({ workers: 0 })).toThrow(/at least 1 for workers/);
    await expect(engine.exam(42)).rejects.toThrow(/Expected a path or a Uint8Array/);
  });
});

describe("printed mathematics", () => {
  const FORMULAS = fixture("exam/formulas.png");
  const TEXTS = [
    "1 Which number is a root of $x^{2}-3x+1=0$? ( )\n\nA. $\\frac{3+\\sqrt{5}}{2}$\n\nB. $\\sqrt{3}$\n\nC. $\\frac{\\pi}{4}$\n\nD. $e^{2}$",
    "2 If $\\overrightarrow{AB}=(3,4)$, then its length is ____.",
    "3 Let $f(x)=\\begin{cases}x^{2}, & x\\leq0 \\\\ 2x, & x\\gt0\\end{cases}$ and sketch its graph.",
    "4 Find the inverse of the matrix $A=\\begin{pmatrix}1 & 2 \\\\ 3 & 4\\end{pmatrix}$.",
    "5 The table gives the height of a plant.\n\n| Week | 2 | 4 | 6 |\n| --- | --- | --- | --- |\n| Height | 15 | 28 | 43 |\n\nEstimate its height after five weeks.",
  ];
  const over = (body) =>
    sharp(FORMULAS)
      .toColourspace("srgb")
      .composite([{ input: svg(body) }])
      .png()
      .toBuffer();

  it("comes out as LaTeX and a table, and the audit log gives the same result", async () => {
    const reading = await engine.exam(FORMULAS);
    expect(textsOf(reading)).toEqual(TEXTS);
    expect(replayAudit(reading.auditLog)).toEqual(reading.result);
  });

  it("is kept apart from the answers that are written on it in black", async () => {
    const letter = "M530 58l1 36M527 60q30 -6 16 11q-4 4 -11 5q28 0 16 13q-6 6 -20 5";
    const digit = "M425 143l-3 14q20 -4 16 9q-5 11 -19 5M425 143l17 -1";
    const ring = "M190 70q-50 -14 -88 4q-8 22 50 20q55 -4 36 -26";
    const pen = 'fill="none" stroke="black" stroke-width="2.2" stroke-linecap="round"';
    const reading = await engine.exam(await over(`<path d="${letter}${digit}${ring}" ${pen}/>`));
    expect(textsOf(reading)).toEqual(TEXTS);
    expect(reading.result.questions.map(({ answer }) => answer)).toEqual(["B", "$5$", null, null, null]);
  });

  it("is marked as hidden under a note, and not guessed", async () => {
    const { questions } = (
      await engine.exam(await over('<rect x="166" y="318" width="148" height="30" fill="#fae878"/>'))
    ).result;
    expect(questions[4]).toMatchObject({ status: "review", reasons: expect.arrayContaining(["part of it is hidden"]) });
    expect(questions[4].text).toMatch(/^The tabl.{0,3} \[hidden\] .*of a plant/);
    expect(questions[3].status).toBe("ok");
  });

  it("is read by the formula reader too, at any size", async () => {
    const crop = await sharp(FORMULAS).extract({ left: 324, top: 60, width: 161, height: 34 }).toBuffer();
    for (const width of [161, 700]) {
      const { result } = await engine.math(await sharp(crop).resize(width).toBuffer());
      expect(result).toMatchObject({ latex: "x^{2}-3x+1=0", printed: true });
      expect([result.symbols.length, result.edges[0]]).toEqual([9, [0, 1, "sup"]]);
    }
  });

  it("has its questions found by the detector", async () => {
    const stages = ["rectify", "separate-ink", "detect"].map((use) => ({ use }));
    const own = new Inkgraph({ pipelines: { exam: { version: 1, given: ["image"], stages } } });
    const regions = (await own.exam(fixture("exam/chinese.png"))).document.nodes("region");
    await own.close();
    expect(regions.map(({ label }) => label)).toContain("multiple-choice");
  });
});

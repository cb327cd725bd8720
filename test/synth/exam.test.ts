import { mkdirSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/base/random.ts";
import { sum } from "../../src/base/stats.ts";
import { loadExamSet } from "../../src/eval/exam-set.ts";
import { areaOf, type Box, grow, pixelBox, sharedArea } from "../../src/image/geometry.ts";
import { createRaster, crop, fromSharp } from "../../src/image/raster.ts";
import { inventQuestion } from "../../src/synth/content/questions.ts";
import { composePage } from "../../src/synth/exam/compose.ts";
import { designPaper } from "../../src/synth/exam/design.ts";
import type { PageLabels } from "../../src/synth/exam/labels.ts";
import { visibilityOf } from "../../src/synth/exam/occluders.ts";
import { writeSet } from "../../src/synth/set/write-set.ts";
import { jsonIn, scratchPaths, snapshotOf } from "./support.ts";

const scratch = scratchPaths();

test("questions stay within their columns, in order, and never overlap", async () => {
  for (let seed = 0; seed < 18; seed++) {
    const [random, language] = [new Random(seed), seed % 2 ? "zh" : "en"] as const;
    const design = designPaper(language, random, 1 + (seed % 3));
    const { questions } = await composePage(
      design,
      { nextQuestion: (type) => inventQuestion(language, type, random), pictures: [] },
      random,
    );
    const boxes = questions.map(({ block }) => block.box);
    expect(questions.length).toBeGreaterThan(1);
    expect(questions.map(({ number }) => number - questions[0].number)).toEqual([...questions.keys()]);
    for (const box of boxes) {
      expect(Math.max(...design.columns.map((column) => sharedArea(grow(column, 2), box)))).toBeCloseTo(areaOf(box));
      expect(boxes.filter((other) => sharedArea(box, other) > 0)).toEqual([box]);
    }
  }
});

test("visibility is the share of a box that is not covered", () => {
  const hidden = createRaster(10, 10);
  hidden.data.fill(255, 0, 30);
  expect(
    [
      [0, 0, 10, 10],
      [0, 0, 5, 2],
      [0, 5, 10, 10],
    ].map((box) => visibilityOf(box as Box, hidden)),
  ).toEqual([0.7, 0, 1]);
});

describe("a photographed page", () => {
  const out = scratch();
  const options = { kind: "exam", out, count: 2, seed: 3, occlusion: 1, columns: 1 } as const;
  const page = writeSet({ ...options, workers: 2 }).then((): PageLabels => jsonIn(out, "000000.json"));
  const maskOf = (layer: string) => fromSharp(sharp(join(out, `masks/000000.${layer}.png`)), 1);

  /** The share of a mask's ink that lies outside all of some boxes. */
  async function outside(layer: string, boxes: Box[]) {
    const mask = await maskOf(layer);
    const total = sum(mask.data);
    for (const [left, top, right, bottom] of boxes.map((box) => pixelBox(grow(box, 2), mask))) {
      for (let y = top; y < bottom; y++) mask.data.fill(0, y * mask.width + left, y * mask.width + right);
    }
    return sum(mask.data) / total;
  }

  test("has print in each glyph's box, and none that is unlabelled", async () => {
    const { questions, other_lines } = await page;
    const glyphs = [...other_lines, ...questions.flatMap(({ lines }) => lines)].flatMap((line) => line.glyphs);
    const print = await maskOf("print");
    expect(glyphs.filter(({ box, visibility }) => visibility === 1 && sum(crop(print, box).data) === 0)).toEqual([]);
    const drawings = questions.flatMap(({ figure_boxes, table_boxes }) => [...figure_boxes, ...table_boxes]);
    expect(
      await outside(
        "print",
        [...glyphs, ...drawings].map(({ box }) => box),
      ),
    ).toBe(0);
  });

  test("has a label on all of its handwriting", async () => {
    const boxes = (await page).questions.flatMap(({ handwriting }) => handwriting.map(({ box }) => box));
    expect(await outside("handwriting", boxes)).toBe(0);
  });

  test("calls a partly covered question partial, and keeps its whole box", async () => {
    const { questions, occluders } = await page;
    const { categories, annotations } = jsonIn(out, "coco/train/_annotations.coco.json");
    expect(occluders.length).toBeGreaterThan(0);
    expect(questions.some(({ visibility }) => visibility < 1)).toBe(true);
    for (const { box, visibility, type } of questions.filter((question) => question.visibility > 0.2)) {
      const found = annotations.find(({ bbox }) => bbox[0] === box[0] && bbox[1] === box[1]);
      expect(categories[found.category_id - 1].name).toBe(visibility >= 0.8 ? type : "partial");
      expect(found.bbox[3]).toBeCloseTo(box[3] - box[1]);
    }
  });

  test("is in the layout that `eval exam` reads, with the same bytes on one worker", async () => {
    await page;
    expect(await loadExamSet(out)).toHaveLength(2);
    const again = scratch();
    await writeSet({ ...options, out: again, workers: 1 });
    expect(snapshotOf(again)).toEqual(snapshotOf(out));
  });
});

test("a bank's questions and pictures are printed, and one that cannot be is reported", async () => {
  const [out, figures] = [scratch(), scratch()];
  mkdirSync(figures);
  await sharp({ create: { width: 60, height: 40, channels: 3, background: "black" } }).toFile(
    join(figures, "block.png"),
  );
  const lines = [
    JSON.stringify({ stem: "In the figure, what is $\\frac{1}{2}+x$?", options: ["$1$", "two"] }),
    "Simplify $\\nonsense$.",
    "Read the figure.\tThen find $y$.",
    JSON.stringify({ stem: "Fill in the table.\n| $|x|$ | 1 |\n|---|---|\n| y | 2 |" }),
  ];
  const { problems } = await writeSet({ kind: "exam", out, count: 1, lines, figures, look: "clean", occlusion: 0 });
  const { questions }: PageLabels = jsonIn(out, "000000.json");
  expect(problems).toMatchObject([{ line: 2, symbol: "\\nonsense" }]);
  expect(questions.map(({ text }) => text).sort()).toEqual([
    "Fill in the table.\n| $|x|$ | 1 |\n|---|---|\n| y | 2 |",
    "In the figure, what is $\\frac{1}{2}+x$?\nA. $1$\nB. two",
    "Read the figure. Then find $y$.",
  ]);
  const print = await fromSharp(sharp(join(out, "masks/000000.print.png")), 1);
  const filled = questions
    .flatMap(({ figure_boxes }) => figure_boxes)
    .map(({ box }) => sum(crop(print, box).data) / 255 / areaOf(box));
  expect(Math.max(...filled)).toBeGreaterThan(0.9);
});

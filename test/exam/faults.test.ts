import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { ModelError } from "../../src/base/errors.ts";
import { plainText } from "../../src/document/plain-text.ts";
import { createRaster } from "../../src/image/raster.ts";
import { Inkgraph, replayAudit } from "../../src/index.ts";
import { TALL } from "../../src/recognition/glyphs/vocabulary.ts";
import { readLines } from "../../src/recognition/text/lines.ts";
import { isAvailable } from "../support.ts";
import { readTyped } from "./typed.ts";

// Each of these fails on a question that holds its name.
vi.mock("../../src/exam/questions/question.ts", (load) => failing(load, "parseQuestion"));
vi.mock("../../src/exam/verifying/verifier.ts", (load) => failing(load, "verify"));
vi.mock("../../src/exam/verifying/hidden.ts", (load) => failing(load, "markHidden"));

const failing = vi.hoisted(() => async (load, name) => {
  const module = await load();
  const fallible = (text, ...rest) => {
    if (plainText(text.stem ?? text[0].spans).includes(name)) throw new TypeError("broken");
    return module[name](text, ...rest);
  };
  return { ...module, [name]: fallible };
});

function glyph(label, left, axis, { height = 16, objectness = 1 } = {}) {
  const box = [left, axis - height / 2, left + 10, axis + height / 2];
  const classProbabilities = new Map([[label, 1]]);
  return { label, style: "formula", path: [], box, axis, digit: 16, objectness, confidence: 1, classProbabilities };
}

describe("printed lines", () => {
  const source = (recognise) => ({ page: createRaster(200, 200), isChinese: false, recognise });
  const two = [glyph("x", 20, 30), glyph("y", 20, 130)];

  it("are read beside a matrix whose rows are all too faint", async () => {
    const faint = [45, 75].map((axis) => glyph("1", 50, axis, { objectness: 0.35 }));
    const glyphs = [glyph("x", 20, 60), glyph(`${TALL}(`, 35, 60, { height: 56 }), ...faint];
    const onFault = vi.fn();
    expect(
      await readLines(
        glyphs,
        source(async () => []),
        onFault,
      ),
    ).toMatchObject([{ spans: [{ kind: "formula", latex: "x" }] }]);
    expect(onFault).not.toHaveBeenCalled();
  });

  it("fail one by one", async () => {
    const [recognise, onFault] = [vi.fn(async () => []).mockRejectedValueOnce(new RangeError("broken")), vi.fn()];
    expect(await readLines(two, source(recognise), onFault)).toHaveLength(1);
    expect(onFault.mock.calls).toEqual([["broken"]]);
  });

  it("fail together if a model is damaged", async () => {
    const recognise = vi.fn().mockRejectedValue(new ModelError("damaged"));
    await expect(readLines(two, source(recognise), () => {})).rejects.toThrow("damaged");
  });
});

describe("a fault in one question", () => {
  it.each([
    ["parseQuestion", "is left as plain rows"],
    ["verify", "could not be checked"],
    ["markHidden", "could not be checked"],
  ])("at %s costs only that one", async (step, outcome) => {
    const texts = ["Name the largest planet.", `Say what ${step} does.`, "Name the smallest planet."];
    const { result, log } = await readTyped([texts.map((text, at) => `${at + 1}. ${text}`).join("\n")]);
    expect(result.warnings).toEqual([`page 1: question 2 ${outcome} (broken)`]);
    expect(result.questions.map(({ text }) => text)).toEqual(texts);
    expect(result.questions.map(({ status }) => status)).toEqual([
      "ok",
      step === "parseQuestion" ? "ok" : "review",
      "ok",
    ]);
    expect(replayAudit(log)).toEqual(result);
  });
});

const data = process.env.INKGRAPH_DATA;

it.runIf(isAvailable(data, "the test on a real faint matrix", "set INKGRAPH_DATA to the data folder"))(
  "reads a real page with a faint matrix",
  async () => {
    const engine = new Inkgraph();
    onTestFinished(() => engine.close());
    const { result } = await engine.exam(join(data, "dev/exams-wide/w21.jpg"));
    expect([result.questions.length > 0, result.warnings]).toEqual([true, []]);
  },
);

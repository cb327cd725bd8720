// The first promise: a program that was written against the first release keeps working. Never edit these to pass.
import { describe, expect, it, onTestFinished } from "vitest";
import * as api from "../../src/index.ts";
import { fixture } from "../support.ts";
import { BUILT_IN, edit, mathSurvey, pipelineOf, questionARow, respell, survey, typedLines } from "./stages.ts";

function engineWith(options) {
  const engine = new api.Inkgraph({ workers: 1, ...options });
  onTestFinished(() => engine.close());
  return engine;
}

const rows = [
  "1. Find the valve of ⟦x^{2}⟧ when x is a half: ____",
  "⟬x␟1␞⟦y_{1}⟧␟2⟭",
  "2. Which of these is an even prime?",
  "A. 2",
  "B. 6",
  "C. 9",
  "Section B",
];
const TYPED = [{ use: "typed", options: { rows } }, "order", "group-questions", "bind-writing", "verify"];
const read = (stages, pipeline) =>
  engineWith({ stages: { typed: typedLines, ...stages }, pipelines: { exam: pipelineOf(...pipeline) } }).exam(
    fixture("formats/marks.png"),
  );

describe("a program of the first release", () => {
  it("finds its exports", () => {
    const names = "Inkgraph InputError ModelError PipelineError UnwritableError blendStyles inventStyle replayAudit";
    expect(Object.keys(api)).toEqual(expect.arrayContaining(names.split(" ")));
  });

  it("names the exam's stages with their options, and reads their layers and nodes", async () => {
    const options = { "separate-ink": { lift: true }, detect: { threshold: 0.9 }, verify: { secondLook: true } };
    const exam = pipelineOf(...BUILT_IN.map((use) => ({ use, options: options[use] })), "survey");
    const { document } = await engineWith({ stages: { survey }, pipelines: { exam } }).exam(
      fixture("exam/formulas.png"),
    );
    expect(document.nodes("survey")[0].facts).toEqual({
      upload: [expect.any(Number), expect.any(Number)],
      sheet: [expect.closeTo(0, 0), true, true, 2],
      widths: 1,
      maps: [3, 1, 1, 4],
      glyphs: [true, true],
      chance: expect.closeTo(1, 0),
      marks: true,
      lineGlyphs: true,
    });
    const lines = JSON.parse(JSON.stringify(document.nodes("line")));
    expect(lines.map(({ text }) => text).join()).toMatch(/⟦[^⟧]*\\frac/);
    for (const { text, pieces } of lines.filter(({ text }) => !text.startsWith("⟬"))) {
      expect(pieces.map((piece) => piece.text).join("")).toBe(text);
      expect(pieces[0]).toMatchObject({ confidence: expect.any(Number), inSheet: expect.any(Array) });
    }
    expect({ ...document.nodes("question")[0] }).toMatchObject({ number: "1", stem: expect.stringContaining("⟦") });
  });

  it("does the same for formulas", async () => {
    const stages = [{ use: "prepare-ink" }, { use: "read-math", options: { decoder: "coverage" } }, { use: "survey" }];
    const engine = engineWith({
      stages: { survey: mathSurvey },
      pipelines: { math: { version: 1, given: ["writing"], stages } },
    });
    expect((await engine.math(fixture("math/square.inkml"))).document.nodes("survey")[0].facts).toMatchObject({
      isPicture: false,
      traced: false,
      latex: expect.stringContaining("^{2}"),
      labels: expect.arrayContaining(["2"]),
      strokes: true,
    });
  });

  it("adds lines and handwriting in marked text", async () => {
    const { result, auditLog, document } = await read({}, TYPED);
    expect(result.questions).toMatchObject([
      {
        text: "Find the valve of $x^{2}$ when x is a half: ____\n\n| x | 1 |\n| --- | --- |\n| $y_{1}$ | 2 |",
        type: "short-answer",
        answer: "$\\frac{1}{2}$",
      },
      { text: "Which of these is an even prime?\n\nA. 2\n\nB. 6\n\nC. 9", type: "multiple-choice" },
    ]);
    expect(document.nodes("line").map(({ text }) => text)).toEqual(rows);
    expect(api.replayAudit(auditLog)).toEqual(result);
    const [head, ...entries] = auditLog.trim().split("\n").map(JSON.parse);
    expect(head).toEqual({ version: 1 });
    expect(entries.find(({ action }) => action === "drafted").text.stem).toContain("⟦x^{2}⟧");
  });

  it("changes a line's text", async () => {
    const typed = (options) => ({ ...typedLines(options), adds: ["typed", "figures", "handwriting"] });
    const { result } = await read({ typed, respell }, [...TYPED, "respell"]);
    expect(result.questions[0].stem).toContain("Find the value of $x^{2}$");
  });

  it("changes a question's text", async () => {
    const { result, markdown } = await read({ edit }, [...TYPED, "edit"]);
    expect(result.questions[0].stem).toContain("$x^{3}$");
    expect(result.questions[0].parts).toEqual([{ label: "(1)", text: "Check $x$." }]);
    expect(result.questions[1].options.map(({ text }) => text)).toEqual(["2 or $\\pi$", "six", "9", "none"]);
    expect(markdown).toContain("## SECTION B");
  });

  it("replaces a built-in stage", async () => {
    const { result } = await read({ "group-questions": questionARow }, TYPED);
    expect(result.questions.map(({ number }) => number)).toEqual([..."1234567"]);
    expect(result.questions[3].text).toBe("A. 2");
  });
});

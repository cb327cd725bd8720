import { afterAll, describe, expect, it } from "vitest";
import { Random } from "../../src/base/random.ts";
import { type Formula, strokesOf, treeOf } from "../../src/ink/formula.ts";
import { resample } from "../../src/ink/strokes.ts";
import { parseCrohme } from "../../src/input/crohme.ts";
import { parseLatex } from "../../src/latex/parse.ts";
import { isValidTree } from "../../src/latex/tree.ts";
import { writeLatex } from "../../src/latex/write.ts";
import { confidenceOf } from "../../src/recognition/formula/confidence.ts";
import { WorkerPool } from "../../src/runtime/pool.ts";
import { fitCalibration } from "../../training/mathnet/data/calibration.ts";
import { captureCut, captureUncut, traceDrawn } from "../../training/mathnet/data/capture.ts";
import { FormulaWriter } from "../../training/mathnet/data/generate.ts";
import { GENERATED_LABELS, withGridsInside } from "../../training/mathnet/data/labels.ts";
import { ownersAlong, STRAY } from "../../training/mathnet/data/owners.ts";
import { graft } from "../../training/mathnet/data/recombine.ts";
import { fixture } from "../support.ts";
import { glyph } from "./hand.ts";

const pool = new WorkerPool(1);
afterAll(() => pool.close());

function inRow(labels: string, pitch: number): Formula {
  const glyphs = [...labels].map((label, at) => ({ label, strokes: glyph(label, pitch * at, 0) }));
  return { glyphs, edges: glyphs.slice(1).map((_, at) => [at, at + 1, "right"]) };
}

describe("a traced stroke", () => {
  it("goes to the symbol that it came from", () => {
    const formula = inRow("2+x", 95);
    const capture = captureUncut(traceDrawn({ formula, strays: [] }, new Random(2)));
    expect(capture.owners).toEqual([0, 1, 1, 2, 2]);
    expect(capture.joins).toEqual(strokesOf(formula.glyphs).map(() => []));
  });

  it("is cut where it runs into the next symbol", () => {
    const tracing = traceDrawn({ formula: inRow("++", 60), strays: [] }, new Random(2));
    expect(captureUncut(tracing).joins?.flat()).toEqual([expect.closeTo(0.5, 1)]);
    expect(captureCut(tracing, new Random(1)).owners.toSorted()).toEqual([0, 0, 1, 1]);
  });

  it("keeps its owner through a crossing, and has none far from all writing", () => {
    const line = (x0: number, y0: number, x1: number, y1: number) =>
      resample(
        [
          [x0, y0],
          [x1, y1],
        ],
        30,
      );
    const drawn = [line(0, 12, 30, 12), line(15, 0, 15, 24)].map((stroke, owner) => ({ stroke, owner }));
    const [bar, far] = ownersAlong([line(0, 13, 30, 13), line(0, 60, 30, 60)], drawn, 24);
    expect([new Set(bar), new Set(far)]).toEqual([new Set([0]), new Set([STRAY])]);
  });
});

it("puts a matrix's rows inside its bracket", () => {
  const { labels, edges } = parseLatex("(f(a))=xc");
  const flat = edges.with(-1, [1, 8, "line_start"]);
  const formula = withGridsInside({ glyphs: labels.map((label) => ({ label, strokes: [] })), edges: flat });
  expect(writeLatex(treeOf(formula))).toBe("\\begin{pmatrix}f(a) \\\\ c\\end{pmatrix}=x");
});

it.each(["pupil", "student"] as const)("writes valid formulas of known symbols as a %s", async (hand) => {
  const writer = new FormulaWriter(
    fixture("math/labelled"),
    (path) => pool.model(path),
    () => "x^{2}",
  );
  const random = new Random(3);
  for (let count = 0; count < 25; count++) {
    const formula = await writer.write(hand, random);
    expect(isValidTree(treeOf(formula))).toBe(true);
    expect(treeOf(formula).labels.filter((label) => !GENERATED_LABELS.has(label))).toEqual([]);
    expect(strokesOf(formula.glyphs).flat(2).every(Number.isFinite)).toBe(true);
  }
});

it("grafts a like part of one formula into another", () => {
  const grafted = graft(parseLatex("x^{2+2}+3"), parseLatex("a_b^{\\sqrt{c}}"), new Random(1));
  expect([writeLatex(grafted), isValidTree(grafted)]).toEqual(["x^{\\sqrt{c}}+3", true]);
});

it("takes a CROHME file's tree from its MathML", () => {
  const labels = ["-", "x", "2", "\\sqrt", "y", "\\lt"];
  const groups = labels.map(
    (label, i) => `<trace id="t${i}">${i} 0, ${i} 9</trace><traceGroup><annotation type="truth">${label}</annotation>
      <traceView traceDataRef="t${i}"/><annotationXML href="s${i}"/></traceGroup>`,
  );
  const math = `<math><mrow><mfrac xml:id="s0"><msup><mi xml:id="s1"/><mn xml:id="s2"/></msup>
    <msqrt xml:id="s3"><mi xml:id="s4"/></msqrt></mfrac><mo xml:id="s5"/></mrow></math>`;
  const { symbols, edges = [] } = parseCrohme(
    "a",
    `<ink><annotationXML>${math}</annotationXML>${groups.join("")}</ink>`,
  );
  expect(writeLatex({ labels: symbols.map(({ label }) => label), edges })).toBe("\\frac{x^{2}}{\\sqrt{y}}<");
});

it("calibrates confidence to the share of readings that were right", () => {
  const evidence = (share: number) => ({ share, inkScore: -1, symbolCount: 5, traced: false });
  const outcomes = (share: number, right: number) =>
    Array.from({ length: 100 }, (_, i) => ({ evidence: evidence(share), isExact: i < right }));
  const calibration = fitCalibration([...outcomes(0.99, 80), ...outcomes(0.6, 30)]);
  expect(confidenceOf(evidence(0.99), calibration)).toBeCloseTo(0.8, 1);
  expect(confidenceOf(evidence(0.6), calibration)).toBeCloseTo(0.3, 1);
});

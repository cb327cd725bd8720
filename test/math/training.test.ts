import { expect, it } from "vitest";
import { type Formula, strokesOf, treeOf } from "../../src/ink/formula.ts";
import { boundsOf } from "../../src/ink/strokes.ts";
import { parseLatex } from "../../src/latex/parse.ts";
import { isValidTree } from "../../src/latex/tree.ts";
import { writeLatex } from "../../src/latex/write.ts";
import { confidenceOf } from "../../src/math/confidence.ts";
import { fitCalibration } from "../../src/math/training/calibration.ts";
import { captureByTracing } from "../../src/math/training/capture.ts";
import { parseCrohme } from "../../src/math/training/crohme.ts";
import { GlyphPool } from "../../src/math/training/glyph-pool.ts";
import { paste } from "../../src/math/training/paste.ts";
import { graft } from "../../src/math/training/recombine.ts";
import { Random } from "../../src/random.ts";
import { glyph } from "./hand.ts";

const pool = new GlyphPool([..."x2+3"].map((label) => ({ label, strokes: glyph(label, 0, 0) })));
const pasted = (latex: string): Formula => paste(parseLatex(latex), pool, new Random(1));

it("pastes scripts where their label says that they are", () => {
  const formula = pasted("x_3^2+2");
  const [base, below, above] = formula.glyphs.map(({ strokes }) => boundsOf(strokes));
  expect(writeLatex(treeOf(formula))).toBe("x_{3}^{2}+2");
  expect([below[3] > base[3], above[1] < base[1]]).toEqual([true, true]);
});

it("gives each traced stroke to the symbol that it came from", () => {
  const formula = pasted("2+x");
  const capture = captureByTracing(formula, new Random(2));
  expect(capture?.owners).toEqual([0, 1, 1, 2, 2]);
  expect(capture?.strokes).toHaveLength(strokesOf(formula.glyphs).length);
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

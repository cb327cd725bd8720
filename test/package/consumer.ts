// A user's program. `.ci/package` compiles it against the installed package, and runs it beside the fixtures.
import { strict as assert } from "node:assert";
import { type ExamResult, Inkgraph, type MathResult } from "inkgraph";

const engine = new Inkgraph();
const exam: ExamResult = (await engine.exam("fixtures/exam/english.png")).result;
assert.equal(exam.questions[0].number, "1");
const math: MathResult = (await engine.math("fixtures/math/fraction.png")).result;
assert.equal(math.latex, "\\frac{x+1}{2}");
assert.equal((await engine.synth.math("x^2")).symbols.length, 2);
// @ts-expect-error The types must be real ones, and not `any`.
assert.equal(math.nothing, undefined);
await engine.close();

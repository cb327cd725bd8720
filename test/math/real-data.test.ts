import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import katex from "katex";
import { afterAll, describe, expect, it } from "vitest";
import { mathTokens } from "../../src/eval/canon.ts";
import { scoreMath } from "../../src/eval/math.ts";
import { loadMathSet } from "../../src/eval/math-set.ts";
import { Inkgraph } from "../../src/index.ts";
import { treeOf } from "../../src/ink/formula.ts";
import { fromTokens, modifierOf, tokenOf, toTokens } from "../../src/latex/symbol-tokens.ts";
import { writeLatex } from "../../src/latex/write.ts";
import { readExpressions, readJsonLines } from "../../training/mathnet/data/corpus.ts";
import { shapeOf } from "../latex/trees.ts";
import { isAvailable, tempFolder } from "../support.ts";

const data = process.env.INKGRAPH_DATA ?? "";
const hasData = isAvailable(data, "the mathematics tests on real data", "set INKGRAPH_DATA");

describe.skipIf(!hasData)("on real data", () => {
  const engine = new Inkgraph({ workers: 1 });
  afterAll(() => engine.close());

  function unpack(name: string): string {
    const scratch = tempFolder();
    execFileSync("tar", ["xzf", join(data, "dev", `${name}.tar.gz`), "-C", scratch]);
    return join(scratch, name);
  }

  it("every training label survives tokens, and is written as LaTeX that KaTeX accepts", () => {
    const trees = readExpressions(join(data, "train")).map(treeOf);
    expect(trees.length).toBeGreaterThan(9900);
    for (const tree of trees) {
      const tokens = toTokens(tree).map((token) => tokenOf(token.label, modifierOf(token)));
      expect(shapeOf(fromTokens(tokens))).toEqual(shapeOf(tree));
    }
    for (const latex of new Set(trees.map((tree) => writeLatex(tree))))
      expect(() => katex.renderToString(latex)).not.toThrow();
  });

  it("CROHME's own files give the labels of the packed training set", () => {
    const packed = readJsonLines<{ id: string; latex: string }>(join(data, "train/math-ink.jsonl.gz"));
    const pairs = readExpressions(unpack("inkml-originals")).flatMap((expression) =>
      packed
        .filter(({ id }) => expression.id.endsWith(`-${id}.inkml`))
        .map(({ latex }) => [writeLatex(treeOf(expression)), latex]),
    );
    expect(pairs.length).toBeGreaterThanOrEqual(10);
    for (const [imported, label] of pairs) expect(mathTokens(imported)).toEqual(mathTokens(label));
  });

  it("InkML is read as its sources wrote it, except for the empty file", async () => {
    const folder = unpack("inkml-originals");
    const failures: string[] = [];
    for (const name of readdirSync(folder).filter((file) => file.endsWith(".inkml"))) {
      await engine.math(join(folder, name)).then(
        ({ result }) => expect(result.latex).not.toBe(""),
        (error) => failures.push(error.code),
      );
    }
    expect(failures).toEqual(["empty"]);
  });

  it.each([
    ["math-ink", 70, 88],
    ["math-images", 60, 88],
    ["math-ink-wide", 22, 0],
    ["math-photos", 32, 0],
    ["math-print", 75, 88],
  ])("a third of %s scores at least %i, with confidence that holds", async (name, floor, whenConfident) => {
    const cases = [];
    for (const { path, ...label } of (await loadMathSet(unpack(name))).filter((_, index) => index % 3 === 0)) {
      const { latex, confidence } = (await engine.math(path)).result;
      cases.push({ ...label, read: latex, confidence, milliseconds: 0 });
    }
    const { scores } = scoreMath(cases);
    expect(scores.exact).toBeGreaterThanOrEqual(floor);
    expect(scores.confident_exact ?? 100).toBeGreaterThanOrEqual(whenConfident);
  });
});

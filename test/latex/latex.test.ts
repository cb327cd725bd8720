import fc from "fast-check";
import katex from "katex";
import { describe, expect, it } from "vitest";
import type { Box } from "../../src/image/geometry.ts";
import { LatexError, parseLatex } from "../../src/latex/parse.ts";
import { fromTokens, modifierOf, tokenOf, toTokens } from "../../src/latex/symbol-tokens.ts";
import { type Edge, isValidTree, joinTrees, RELATIONS } from "../../src/latex/tree.ts";
import { writeLatex } from "../../src/latex/write.ts";
import { seeded } from "../support.ts";
import { shapeOf, validTrees } from "./trees.ts";

const ONE_LINE = RELATIONS.filter((relation) => relation !== "line_start");

describe("writing LaTeX", () => {
  it.each([
    ["x ^ 2 _ i + 1", "x_{i}^{2}+1"],
    ["\\left( \\dfrac 1 2 \\right) ^ n", "(\\frac{1}{2})^{n}"],
    ["\\sin x \\le \\pi \\, ( 2 )", "\\sin x\\leq\\pi(2)"],
    ["\\sqrt [ 3 ] { x }", "\\sqrt[3]{x}"],
    ["f ^ { \\prime \\prime } _ 1 + g '", "f''_{1}+g'"],
    ["1 , . . . n", "1,\\ldots n"],
    ["a \\\\ b \\\\ c", "\\begin{gathered}a \\\\ b \\\\ c\\end{gathered}"],
    ["", ""],
  ])("tidies %s", (messy, tidy) => {
    expect(writeLatex(parseLatex(messy))).toBe(tidy);
  });

  it("gives what KaTeX accepts for any valid tree", () => {
    const labels = ["x", "2", "-", "\\sqrt", "\\sum", "\\lim", "\\prime", "[", "]", "\\{", ".", "\\alpha"];
    labels.push(..."( ) | = \\hat \\frown \\rightarrow \\leftarrow \\underbrace \\square".split(" "));
    fc.assert(
      fc.property(validTrees(labels), (tree) => {
        expect(() => katex.renderToString(writeLatex(tree), { displayMode: true })).not.toThrow();
      }),
      seeded(1500),
    );
  });

  it("parts a matrix's columns by where its symbols stand", () => {
    const edges: Edge[] = [
      [0, 1, "inside"],
      [1, 2, "right"],
      [2, 3, "right"],
      [1, 4, "line_start"],
      [4, 5, "right"],
      [0, 6, "right"],
    ];
    const tree = { labels: [..."[12304]"], edges };
    const boxes = [0, 10, 17, 40, 12, 41, 50].map((left): Box => [left, 0, left + 6, 10]);
    expect(writeLatex(tree, boxes)).toBe("\\begin{bmatrix}12 & 3 \\\\ 0 & 4\\end{bmatrix}");
    expect(writeLatex(tree)).toBe("\\begin{bmatrix}123 \\\\ 04\\end{bmatrix}");
  });

  it("is undone by parsing", () => {
    fc.assert(
      fc.property(validTrees(["x", "2", "\\alpha", "\\sqrt", "]"], ONE_LINE), (tree) => {
        expect(shapeOf(parseLatex(writeLatex(tree)))).toEqual(shapeOf(tree));
      }),
      seeded(400),
    );
  });
});

it.each(["x^", "\\frac{1}{2", "a}", "^2", "x^2^3"])("refuses to parse %s", (latex) => {
  expect(() => parseLatex(latex)).toThrow(LatexError);
});

it("joins formulas at the end of the last line, or on a new one", () => {
  const [lines, more] = [parseLatex("a\\\\b^2"), parseLatex("+c")];
  expect(writeLatex(joinTrees(lines, more, "right"))).toContain("a \\\\ b^{2}+c");
  expect(writeLatex(joinTrees(lines, more, "line_start"))).toContain("a \\\\ b^{2} \\\\ +c");
});

describe("symbol-aware tokens", () => {
  it("differ in one modifier between x2 and x^2", () => {
    const [flat, raised] = ["x2", "x^2"].map((latex) => toTokens(parseLatex(latex)));
    expect(raised).toEqual(flat.with(1, { label: "2", closes: 0, relation: "sup" }));
  });

  it("spell any valid tree", () => {
    fc.assert(
      fc.property(validTrees(["x", "-", "\\sqrt", "\\sum"], ONE_LINE), (tree) => {
        const tokens = toTokens(tree).map((token) => tokenOf(token.label, modifierOf(token)));
        expect(isValidTree(tree)).toBe(true);
        expect(shapeOf(fromTokens(tokens))).toEqual(shapeOf(tree));
      }),
      seeded(400),
    );
  });

  it("spell several lines", () => {
    const tree = parseLatex("a^2+b\\\\ \\frac{1}{c}=d\\\\ e");
    expect(shapeOf(fromTokens(toTokens(tree)))).toEqual(shapeOf(tree));
  });
});

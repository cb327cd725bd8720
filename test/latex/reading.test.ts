import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { signsOf } from "../../src/exam/comparable.ts";
import { formulasIn, splitFormulas } from "../../src/latex/delimiters.ts";
import { lex } from "../../src/latex/lexer.ts";
import { parseLatex, parseLeniently } from "../../src/latex/parse.ts";
import { readingOrder } from "../../src/latex/tree.ts";
import { writeLatex } from "../../src/latex/write.ts";
import { FORMULAS } from "../exam/exports.ts";
import { seeded, spansOf } from "../support.ts";

const PIECES = [
  ..."{}$^_[]x2 \\`&",
  "$$",
  "\\(",
  "\\)",
  "\\\\",
  "\\frac",
  "\\sqrt",
  "\\text",
  "\\begin{cases}",
  "\\end{cases}",
  "\\hline",
];
const typed = fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }).map((parts) => parts.join(""));

describe("whatever is typed", () => {
  it("is spelt again by its tokens, and by its segments", () => {
    fc.assert(
      fc.property(typed, (text) => {
        expect(lex(text).join("")).toBe(text);
        const segments = splitFormulas(text, { hasCode: true, hasTexBrackets: true });
        expect(segments.map(({ source }) => source).join("")).toBe(text);
      }),
      seeded(1500),
    );
  });

  it("has a tree that reaches all its symbols", () => {
    fc.assert(
      fc.property(fc.oneof(typed, fc.constantFrom(...FORMULAS, "{".repeat(20_000))), (latex) => {
        const tree = parseLeniently(latex);
        expect(readingOrder(tree)).toHaveLength(tree.labels.length);
      }),
      seeded(2000),
    );
  });
});

it.each([
  ["It costs $5 and $6.", []],
  ["costs $5 and $6, so $x=1$", ["x=1"]],
  ["$ x^2 $ and $$y$$ and \\$z\\$", ["x^2", "y"]],
  ["$2\\pi $ or $5 for $n$", ["2\\pi", "n"]],
])("%s holds the formulas %j", (text, formulas) => expect(formulasIn(text)).toEqual(formulas));

it.each([
  "\\vec{a}+\\overrightarrow{AB}=\\overline{x}",
  "\\boxed{\\hat{x}}\\underbrace{a+b}_{n}",
  "\\begin{pmatrix}1 \\\\ 2\\end{pmatrix}^{T}",
  "f=\\begin{cases}x \\\\ 0\\end{cases}",
  "A\\xrightarrow[{b}]{a}B\\overset{\\text{点燃}}{=}\\overset{\\frown}{CD}",
  "\\begin{array}{r}478 \\\\ +256 \\\\ \\hline 734\\end{array}",
  "x\\in\\mathbb{R}\\text{ if }y",
])("%s is written again from its tree", (latex) => expect(writeLatex(parseLatex(latex))).toBe(latex));

it("compares formulas by their trees", () => {
  const [first, second, flat] = ["x_1^2\\le\\dfrac12", "x^{2}_{1} \\leq \\frac{1}{2}", "x12\\le1/2"].map((latex) =>
    signsOf(spansOf(`⟦${latex}⟧`)),
  );
  expect(first).toEqual(second);
  expect(first).not.toEqual(flat);
});

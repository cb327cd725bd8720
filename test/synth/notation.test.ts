import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseBankLine } from "../../src/synth/content/bank.ts";
import { UnwritableError } from "../../src/synth/errors.ts";
import { labelOfLine, parseLabel } from "../../src/synth/hand/line.ts";
import { symbolsOf } from "../../src/synth/notation/nodes.ts";
import { ALPHABET } from "../../src/synth/pen/alphabet.ts";
import { COMPOSITES } from "../../src/synth/pen/composites.ts";
import { seeded } from "../support.ts";

const labelsOf = (kind: "math" | "text", line: string) => symbolsOf(parseLabel(kind, line)).map(({ label }) => label);

describe("formulas", () => {
  test("each symbol's command stands for that symbol", () => {
    const labels = [...ALPHABET.keys(), ...COMPOSITES.keys()].filter((label) => /^\\(?!sqrt)/.test(label));
    expect(labels.map((label) => labelsOf("math", label).join(" "))).toEqual(labels);
  });

  test.each([
    [
      "∠△⊥∥°∵∴∩∪⊂≈≅\\%",
      "\\angle \\triangle \\perp \\parallel ° \\because \\therefore \\cap \\cup \\subset \\approx \\cong \\%",
    ],
    ["a\\le b\\ne c\\to d", "a \\leq b \\neq c \\rightarrow d"],
    ["\\ln 2.5", "l n 2 . 5"],
    ["\\left.x\\right|_0", "x | 0"],
    ["\\mathrm{d}x\\,\\text{if}", "d x i f"],
  ])("%s is drawn as %s", (latex, labels) => {
    expect(labelsOf("math", latex).join(" ")).toBe(labels);
  });

  test.each([
    ["x+\\nonsense", "\\nonsense"],
    ["x\\spadesuit", "\\spadesuit"],
    ["50% of x", "%"],
    ["a\\phantom{b}", "\\phantom"],
    ["x=한", "한"],
    ["\\mathfrak{g}", "g"],
    ["\\href{a}{b}", "\\href"],
  ])("%s is refused, naming %s", (latex, symbol) => {
    expect(() => parseLabel("math", latex)).toThrow(
      expect.objectContaining({ symbol, message: expect.stringContaining(symbol) }),
    );
  });

  test.each(["", "\\quad", "{}", "\\frac{1}{", "x".repeat(501)])("%.20s cannot be written", (latex) => {
    expect(() => parseLabel("math", latex)).toThrow(UnwritableError);
  });

  test("any string is either writable or refused with a reason", () => {
    const pieces = fc.constantFrom(
      ..."{}^_&$%x2 ",
      "\\\\",
      "\\frac",
      "\\sqrt",
      "\\left(",
      "\\right.",
      "\\hat",
      "\\begin{cases}",
      "\\end{cases}",
      "\\not",
      "\\text",
      "\0",
    );
    const property = fc.property(fc.string({ unit: pieces }), (latex) => {
      try {
        expect(labelsOf("math", latex)).not.toEqual([]);
      } catch (error) {
        expect(error).toBeInstanceOf(UnwritableError);
      }
    });
    fc.assert(property, seeded(500));
  });
});

test("text keeps its accents and punctuation", () => {
  expect(labelsOf("text", "Ça, 5% <é>?")).toEqual(["Ç", "a", ",", "5", "\\%", "<", "é", ">", "?"]);
});

test("a label is one line, and a formula's has no delimiters", () => {
  expect(labelOfLine("math", " $x\t+ 1$ ")).toBe("x + 1");
  expect(labelOfLine("text", "$5 or 6$")).toBe("$5 or 6$");
});

describe("a question bank", () => {
  test.each([
    ["It costs $5 and sells for $7.", "It costs \\$5 and sells for \\$7."],
    ["If $a\\textless{}\\pi $, then~\\uline{~~~~}~.", "If $a<\\pi$, then____."],
    ["则（~~ ）", "则（ ）"],
  ])("%s is printed as %s", (stem, printed) => {
    expect(parseBankLine(JSON.stringify({ stem }), 1).stem).toBe(printed);
  });

  test("a record without a stem is refused", () => {
    expect(() => parseBankLine('{"options": []}', 1)).toThrow(/stem/);
  });
});

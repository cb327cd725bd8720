import fc from "fast-check";
import katex from "katex";
import { describe, expect, it } from "vitest";
import shipped from "../../models/page/vocabulary.json" with { type: "json" };
import { Random } from "../../src/base/random.ts";
import { toMarked } from "../../src/document/marked-text.ts";
import { mathTokens } from "../../src/eval/canon.ts";
import { readingOrder } from "../../src/latex/tree.ts";
import { chainsOf } from "../../src/recognition/glyphs/chains.ts";
import { fromLeft, withoutDoubles } from "../../src/recognition/glyphs/glyph.ts";
import { graphOf, latexOf, withGrids } from "../../src/recognition/glyphs/grids.ts";
import { partedAtGutters } from "../../src/recognition/glyphs/gutters.ts";
import { likeliest } from "../../src/recognition/glyphs/likely.ts";
import { LABELS, MAX_DEPTH, STEPS, STYLES } from "../../src/recognition/glyphs/vocabulary.ts";
import { fuse } from "../../src/recognition/text/fuse.ts";
import { spellDraft } from "../../src/recognition/text/spell.ts";
import { spellMathematics } from "../../src/synth/content/formulas.ts";
import { NOTATION } from "../../src/synth/content/notation.ts";
import { seeded } from "../support.ts";
import { glyphsOf } from "./typeset.ts";

const itemsOf = (glyphs) => fromLeft(withGrids(glyphs));
const reread = (latex) => latexOf(itemsOf(glyphsOf(`$${latex}$`)));

describe("a formula from its glyphs' paths", () => {
  it.each([
    "\\frac{x^{2}}{4}-\\frac{y^{2}}{b_{1}^{2}}=1",
    "\\frac{1}{2}\\frac{a}{b}",
    "\\sqrt[3]{x+1}\\leq\\frac{2\\sqrt{3}}{3}",
    "\\overrightarrow{A_{1}B}\\cdot\\vec{n}_{2}=\\overline{z}",
    "\\sum_{n=1}^{\\infty}\\sin^{2}x+\\lim_{x\\rightarrow 0}\\ln x",
    "f(x)=\\begin{cases}e^{x}, & x\\leq 0 \\\\ -x, & x>0\\end{cases}",
    "A=\\begin{pmatrix}1 & -2 \\\\ a & \\frac{1}{2}\\end{pmatrix}B",
  ])("%s", (latex) => expect(reread(latex)).toBe(latex));

  it("is the formula that was typeset", () => {
    const kinds = fc.constantFrom("<value>", "<vectors>", "<interval>", "<functions>", "<set>", "<matrix>");
    fc.assert(
      fc.property(kinds, fc.nat(), (kind, seed) => {
        const latex = spellMathematics(kind, new Random(seed), NOTATION);
        expect(mathTokens(reread(latex))).toEqual(mathTokens(latex));
      }),
      seeded(150),
    );
  });

  it("is one tree and valid LaTeX, with no glyph dropped, however wrong the paths are", () => {
    const glyph = fc.record({
      label: fc.constantFrom(..."ab12+=(),", "\\pi", "\\prime"),
      path: fc.array(fc.constantFrom(...STEPS.filter((step) => !["above", "below"].includes(step))), {
        maxLength: MAX_DEPTH,
      }),
    });
    fc.assert(
      fc.property(fc.array(glyph, { minLength: 1, maxLength: 9 }), (parts) => {
        const glyphs = parts.map((part, at) => ({ ...part, box: [10 * at, 0, 10 * at + 8, 10], axis: 5, digit: 10 }));
        const tree = graphOf([glyphs]);
        expect(readingOrder(tree)).toHaveLength(tree.labels.length);
        expect(tree.labels.filter((label) => parts.some((part) => part.label === label))).toHaveLength(parts.length);
        expect(() => katex.renderToString(latexOf(glyphs))).not.toThrow();
      }),
      seeded(500),
    );
  });

  it("shows the half of a fraction that is missing", () => {
    expect(latexOf(glyphsOf("$\\frac{1}{2}$").slice(0, 1))).toBe("\\frac{1}{\\square}");
  });
});

describe("a line", () => {
  /** What PP-OCR would give if it read the prose rightly and saw nothing of the formulas. */
  const charactersOf = (glyphs) =>
    glyphs
      .filter(({ style }) => style === "prose")
      .map(({ printed, box }) => ({
        text: printed,
        x: (box[0] + box[2]) / 2,
        confidence: 1,
        spaceBefore: 0.1,
        alternatives: [],
      }));
  const read = (glyphs, characters, isChinese) =>
    toMarked(spellDraft(fuse(itemsOf(glyphs), characters, !isChinese), isChinese));

  it.each([
    ["12．已知$x^{2}=4$，则$x=$（ ）", "12. 已知⟦x^{2}=4⟧，则⟦x=⟧( )"],
    ["A. $\\frac{1}{2}$", "A.⟦\\frac{1}{2}⟧"],
    ["(1)若$a>0$（$a$为常数）", "(1)若⟦a>0⟧(⟦a⟧为常数)"],
    ["(a) Let $a$ be a root of $x^{2}=2$. Find 3 more.", "(a) Let ⟦a⟧ be a root of ⟦x^{2}=2⟧. Find 3 more."],
    ["Using the $x$-axis, sketch $\\sin x$ [4 points]", "Using the ⟦x⟧-axis, sketch ⟦\\sin x⟧ [4 points]"],
  ])("keeps prose and labels out of its formulas: %s", (markdown, text) => {
    const glyphs = glyphsOf(markdown);
    expect(read(glyphs, charactersOf(glyphs), /[已若]|^A/.test(markdown))).toBe(text);
  });

  it("marks a Chinese character that cannot be read, and takes one that only PP-OCR saw", () => {
    const glyphs = glyphsOf("已知函数");
    expect(read(glyphs.slice(0, 3), charactersOf(glyphs).toSpliced(1, 1), true)).toBe("已□函数");
  });

  it("keeps what else either reader thinks of a character", () => {
    const glyphs = glyphsOf("正方");
    const characters = charactersOf(glyphs).with(1, {
      ...charactersOf(glyphs)[1],
      alternatives: [{ text: "万", probability: 0.2 }],
    });
    const [{ symbols }] = spellDraft(fuse(itemsOf(glyphs), characters, false), true);
    expect(symbols[1]).toMatchObject({ text: "方", source: "ocr", alternatives: [{ text: "万", probability: 0.2 }] });
  });

  it("holds its fractions and scripts, and parts from the next line and at a wide gap", () => {
    const line = glyphsOf("$\\frac{1}{x_{2}}+y^{3}$");
    const moved = (dx, dy) =>
      line.map((glyph) => ({
        ...glyph,
        axis: glyph.axis + dy,
        box: glyph.box.map((edge, i) => edge + (i % 2 ? dy : dx)),
      }));
    const chains = chainsOf([...line, ...moved(0, 30), ...moved(200, 0)], { step: 0.6, gap: 2 });
    expect(chains.map((chain) => chain.length)).toEqual([6, 6, 6]);
  });

  it("has each glyph once", () => {
    const glyphs = glyphsOf("$ff(m,1)$");
    const echoes = glyphs.map((glyph) => ({ ...glyph, objectness: 0.5, box: glyph.box.map((edge) => edge + 1) }));
    expect(withoutDoubles([...echoes, ...glyphs])).toEqual(glyphs);
  });
});

it("the shipped network has the classes that the code reads it by", () => {
  expect(shipped).toEqual({ labels: LABELS, styles: STYLES, steps: STEPS, depth: MAX_DEPTH });
});

it("parts a line that runs over a narrow gutter, and leaves one whole whose gap other lines close", () => {
  const run = (y, left, count) =>
    Array.from({ length: count }, (_, at) => left + 20 * at).map((x) => ({
      label: "x",
      box: [x, y, x + 18, y + 20],
      axis: y + 10,
      digit: 20,
      objectness: 1,
    }));
  const across = [...run(0, 0, 15), ...run(0, 320, 5)];
  const rows = Array.from({ length: 12 }, (_, at) => 40 * (at + 1));
  const columns = rows.flatMap((y) => [run(y, 0, 15), run(y, 320, 5)]);
  expect(partedAtGutters([across, ...columns]).slice(0, 2)).toMatchObject([{ length: 15 }, { length: 5 }]);
  expect(partedAtGutters([across, ...rows.map((y) => run(y, 0, 21))])[0]).toHaveLength(20);
});

it.each([
  ["\\{a+\\vec{b},2c\\}", "\\{\\vec{a}+\\vec{b},2\\vec{c}\\}"],
  ["\\vec{b}+c\\vec{a}", "\\vec{b}+c\\vec{a}"],
  ["\\vec{n}=(a,b)", "\\vec{n}=(a,b)"],
  ["\\{n\\in N*\\}", "\\{n\\in N^{*}\\}"],
  ["a*b", "a*b"],
])("settles %s as %s by what notation allows", (seen, settled) => {
  expect(latexOf(likeliest(itemsOf(glyphsOf(`$${seen}$`))))).toBe(settled);
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { seeded } from "../support.ts";
import { FORMULAS, named, paperOf, textIn, wordBody } from "./exports.ts";

const CONTENT = "((r|acc|bar|borderBox|d|f|func|groupChr|limLow|limUpp|m|nary|phant|rad|sSub|sSup|sSubSup) )+";
/** The children that ECMA-376 allows each element that we write, in their order. */
const CHILDREN = {
  ...Object.fromEntries(["oMath", "e", "num", "den", "lim", "fName"].map((name) => [name, CONTENT])),
  ...Object.fromEntries(["sub", "sup", "deg"].map((name) => [name, `(${CONTENT})?`])),
  ...Object.fromEntries(["acc", "bar", "borderBox", "d", "groupChr", "phant"].map((name) => [name, `${name}Pr e `])),
  ...Object.fromEntries(["func", "limLow", "limUpp", "sSub", "sSup", "sSubSup"].map((name) => [`${name}Pr`, ""])),
  r: "(rPr )?t ",
  t: "",
  rPr: "nor |(scr )?(sty )?",
  accPr: "chr ",
  barPr: "pos ",
  borderBoxPr: "(hideTop )?(hideBot )?(hideLeft )?(hideRight )?(strikeH )?(strikeBLTR )?(strikeTLBR )?",
  dPr: "begChr endChr ",
  f: "fPr num den ",
  fPr: "type ",
  func: "funcPr fName e ",
  groupChrPr: "chr pos vertJc ",
  limLow: "limLowPr e lim ",
  limUpp: "limUppPr e lim ",
  m: "mPr (mr )+",
  mPr: "plcHide mcs ",
  mcs: "(mc )+",
  mc: "mcPr ",
  mcPr: "count mcJc ",
  mr: "(e )+",
  nary: "naryPr sub sup e ",
  naryPr: "chr limLoc (subHide )?(supHide )?",
  phantPr: "show ",
  rad: "radPr deg e ",
  radPr: "(degHide )?",
  sSub: "sSubPr e sub ",
  sSup: "sSupPr e sup ",
  sSubSup: "sSubSupPr e sub sup ",
};
/** And the values that it allows each property. The others are switches. */
const VALUES = {
  sty: "p|b|i|bi",
  scr: "script|fraktur|double-struck|sans-serif|monospace",
  chr: ".",
  begChr: ".?",
  endChr: ".?",
  pos: "top|bot",
  vertJc: "top|bot",
  type: "bar|noBar",
  limLoc: "undOvr|subSup",
  mcJc: "left|center|right",
};

function expectValid({ name, attributes, children }) {
  const whole = (pattern) => new RegExp(`^(?:${pattern})$`, "u");
  if (name in CHILDREN) expect(children.map((child) => `${child.name} `).join(""), name).toMatch(whole(CHILDREN[name]));
  else expect(attributes["m:val"], name).toMatch(whole(VALUES[name] ?? "0|1"));
  if (name === "m") expect(new Set(children.slice(1).map((row) => row.children.length)).size).toBe(1);
  children.forEach(expectValid);
}

/** An equation in short: each structure with its properties' values in brackets, and its arguments in braces. */
function outline(element) {
  const { name, children } = element;
  if (name === "r") return textIn(element);
  if (name.endsWith("Pr")) {
    const valuesIn = ({ attributes, children }) => attributes["m:val"] ?? children.flatMap(valuesIn);
    return children.length > 0 ? `[${valuesIn(element).join(" ")}]` : "";
  }
  const inner = children.map(outline).join("");
  return children[0]?.name.endsWith("Pr") ? name + inner : `{${inner}}`;
}

const equationsOf = async (...formulas) =>
  named(await wordBody(paperOf(...formulas.map((latex) => ({ text: `$${latex}$` })))), "oMath");

describe("an equation", () => {
  it.each(FORMULAS)("is valid for %s", async (latex) => {
    const equations = await equationsOf(latex);
    expect(equations).toHaveLength(1);
    expectValid(equations[0]);
  });

  it("is valid for constructs within one another", async () => {
    const frames = String.raw`\frac{#}{#} \sqrt[{#}]{#} {#}_{#} \sum_{#}# \int# \sin# \lim_{#}# \left(#\right. \vec{#}#
      \underbrace{#}_{#} \xrightarrow[{#}]{#} \overset{#}{#} \boxed{#} \mathbf{#} \begin{cases}#&#\\{}#\end{cases} #+# (#)#`;
    const { latex } = fc.letrec((tie) => ({
      latex: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("", "x", "12", "=", "\\infty", "\\sum", "\\text{a b}"),
        fc
          .tuple(fc.constantFrom(...frames.split(/\s+/)), fc.tuple(tie("latex"), tie("latex"), tie("latex")))
          .map(([frame, [...parts]]) => frame.replaceAll("#", () => ` ${parts.pop()} `)),
      ),
    }));
    const formulas = fc.sample(latex, seeded(300)).map((formula) => `y${formula} z`);
    const equations = await equationsOf(...formulas);
    expect(equations).toHaveLength(formulas.length);
    equations.forEach(expectValid);
  });

  it.each([
    [String.raw`a\neq|x|/\infty`, "a≠|x|/∞"],
    [String.raw`\binom{n}{k}`, "d[( )]{f[noBar]{n}{k}}"],
    [String.raw`\underline{a}\overline{b}`, "bar[bot]{a}bar[top]{b}"],
    [String.raw`\sum_{i}^{n}(a+b)c+1`, "nary[∑ undOvr]{i}{n}{d[( )]{a+b}c}+1"],
    [String.raw`(\int x)=1`, "d[( )]{nary[∫ subSup 1 1]{}{}{x}}=1"],
    ["(a+b)^{2}(0,1])", "sSup{d[( )]{a+b}}{2}d[( ]]{0,1})"],
    [String.raw`\sin x\cos y`, "func{sin}{x}func{cos}{y}"],
    [String.raw`\lim_{n}a`, "func{limLow{lim}{n}}{a}"],
    [String.raw`\sqrt[3]{x}\sqrt{y}`, "rad{3}{x}rad[1]{}{y}"],
    [String.raw`\begin{cases}a\\b\end{cases}`, "d[{ ]{m[1 1 left]{{a}}{{b}}}"],
    [String.raw`\begin{vmatrix}a&b\end{vmatrix}`, "d[| |]{m[1 1 center 1 center]{{a}{b}}}"],
    [String.raw`\begin{array}{r}9\\+3\\\hline12\end{array}`, "m[1 1 right]{{9}}{{bar[bot]{+3}}}{{12}}"],
    [String.raw`\underbrace{a}_{n}`, "limLow{groupChr[⏟ bot top]{a}}{n}"],
    [String.raw`\xrightarrow[b]{a}`, "limUpp{limLow{→}{b}}{a}"],
    [String.raw`\overrightarrow{AB}\hat{x}`, "acc[\u20d7]{AB}acc[\u0302]{x}"],
    [String.raw`\boxed{\textcircled{2}}`, "borderBox{②}"],
  ])("has the structure of %s", async (latex, expected) => {
    expect((await equationsOf(latex)).map(outline)).toEqual([`{${expected}}`]);
  });

  it("keeps alphabets, and sets units upright", async () => {
    const [equation] = await equationsOf(String.raw`\mathbb{R}\mathcal{A}\mathbf{v}\mathrm{m}x`);
    expect(named(equation, "rPr").map(outline)).toEqual(["[double-struck p]", "[script p]", "[b]", "[p]"]);
  });

  it.each([
    ["does not parse", "\\frac{1"],
    ["is nested too deeply for Word", `${"\\sqrt{".repeat(150)}x${"}".repeat(150)}`],
    ["is nested too deeply for KaTeX", `${"{".repeat(9000)}x${"}".repeat(9000)}`],
    ["chains thousands of sums", "\\sum".repeat(4000)],
    ["would be filled up with empty cells", `\\begin{matrix}${"&".repeat(60)}${"\\\\1".repeat(200)}\\end{matrix}`],
  ])("that %s stays as it was typed", async (_, latex) => {
    expect(textIn(await wordBody(paperOf({ number: null, text: `$${latex}$` })))).toBe(`$${latex}$`);
  });
});

describe("a Word file", () => {
  it.each(['$\\char"FFFF$', '$a\\char"D800\\char0$', "\ud800\0\uffff"])(
    "is well formed with %j anywhere",
    async (odd) => {
      const paper = paperOf({ number: odd, text: odd, answer: odd, status: "review", reasons: [odd] });
      expect(textIn(await wordBody({ ...paper, warnings: [odd] }))).not.toMatch(/[\p{Cs}\0\uffff]/u);
    },
  );

  it("holds warnings, answers and doubts, as the Markdown does", async () => {
    const paper = paperOf({
      text: "Add.",
      answer: "$\\frac{1}{2}$",
      status: "review",
      reasons: ["a *part* is hidden"],
    });
    const body = await wordBody({ ...paper, warnings: ["page 2 is <blank>"] });
    expect(named(body, "p").map(textIn)).toEqual([
      "Warning: page 2 is <blank>",
      "10. Add.",
      "Answer written: 12",
      "Check: a *part* is hidden.",
    ]);
    expect(named(body, "f")).toHaveLength(1);
  });
});

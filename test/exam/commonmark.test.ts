// GitHub applies Markdown first, and then typesets what is left between $ signs.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import katex from "katex";
import MarkdownIt from "markdown-it";
import { describe, expect, it } from "vitest";
import { withCorrection } from "../../src/export/corrected-question.ts";
import { examMarkdown as writePaper } from "../../src/export/markdown/paper.ts";
import { toMarkdown as writeSpans } from "../../src/export/markdown/spans.ts";
import { paperOfResult } from "../../src/export/paper.ts";
import { blocksOf, runsOf } from "../../src/input/markdown-blocks.ts";
import { descendantsOf, parseXml } from "../../src/input/xml.ts";
import { macroIn } from "../../src/latex/macros.ts";
import { isAvailable, seeded, spansOf } from "../support.ts";
import { FORMULAS, named, paperOf, question, textIn, wordBody } from "./exports.ts";

const toMarkdown = (marked) => writeSpans(spansOf(marked));
const examMarkdown = (result) => writePaper(paperOfResult(result));

const markdownIt = new MarkdownIt({ html: true, linkify: true, xhtmlOut: true });
markdownIt.linkify.set({ fuzzyLink: false });
const GFM = ["--unsafe", ...["table", "strikethrough", "autolink"].flatMap((name) => ["--extension", name])];
const cmark = (input) => spawnSync("cmark-gfm", GFM, { input, encoding: "utf8" }).stdout;
const PARSERS = [
  ["markdown-it", (markdown) => markdownIt.render(markdown)],
  ...(isAvailable(cmark("a"), "the tests with GitHub's parser", "install cmark-gfm") ? [["cmark-gfm", cmark]] : []),
];

const squeezed = (text) => text.normalize("NFKC").replace(/[\s\u2061-\u2064]/g, "");
const textsOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 12 }).map((parts) => parts.join(""));
const exported = (texts) => examMarkdown(paperOf(...texts.map((text) => ({ number: null, text }))));

/** What a formula shows: its signs, and the structures that they stand in. */
function shown(latex) {
  const outline = ({ name, text, children }) => {
    const inner = text + children.map(outline).join("");
    if (name === "annotation") return "";
    return /^m(?:frac|sqrt|root|su[bp]|under|over|t[rd]|enclose)/.test(name) ? `${name}(${inner})` : inner;
  };
  return outline(parseXml(katex.renderToString(latex, { output: "mathml", strict: false })));
}
const typeset = (text) => squeezed(text.replace(/\$([^$]+)\$/g, (_, latex) => shown(latex)));

const TYPED = [..."<>[]()!*_`#&$\\|~:-+=1.@ 求x⟦⟧\n\r\t"].concat(
  ["<script>", "<!--", "](", "http://a.example", "www.a", "me@a.example", "&lt;", "____", "    ", "$x$", "$$"],
  ["\n|a|b|\n|-|-|\n", "```", "\n# ", "\n1. "],
);

describe.each(PARSERS)("after %s", (_, render) => {
  const rendered = (markdown) => parseXml(`<div>${render(markdown)}</div>`);
  const tagsIn = (html) => [...new Set(descendantsOf(html).map(({ name }) => name))];

  it.each(FORMULAS)("%s shows what it did, in a paragraph and in a cell", (latex) => {
    const html = rendered(exported([toMarkdown(`So ____, ⟦${latex}⟧ and ⟦${latex}⟧.⟬a␞⟦${latex}⟧⟭`)]));
    const formula = squeezed(shown(latex));
    expect(named(html, "p").map(({ text }) => typeset(text))).toEqual([`So____,${formula}and${formula}.`]);
    expect(named(html, "td").map(({ text }) => typeset(text))).toEqual([formula]);
  });

  it("any run of signs in formulas shows what it did", () => {
    const signs = [
      ..."x2+<>()[]:*~@|",
      ...String.raw`\{ \} \| \% \, \; \! \# \& \_ {x}_{1} {a_1} \text{<*\%}`.split(" "),
      "\\ ",
    ];
    const pairs = fc.sample(fc.tuple(textsOf(...signs), textsOf(...signs), fc.constantFrom("", "(____)")), seeded(400));
    const html = rendered(exported(pairs.map(([a, b, blank]) => toMarkdown(`So ${blank} ⟦${a}⟧ , ⟦${b}⟧`))));
    expect(tagsIn(html)).toEqual(["p"]);
    expect(html.children.map(({ text }) => typeset(text))).toEqual(
      pairs.map(([a, b, blank]) => squeezed(`So${blank}${shown(a)},${shown(b)}`)),
    );
  });

  it("nothing that is typed becomes markup, or swallows the next question", () => {
    const typed = fc.sample(fc.tuple(textsOf(...TYPED), textsOf(...TYPED)), seeded(1500));
    const paper = paperOf(...typed.map(([text, number]) => ({ text, number: `n${number}`, answer: text })));
    const html = rendered(examMarkdown(paper));
    const allowed = ["p", "strong", "code", "blockquote", "table", "thead", "tbody", "tr", "th", "td"];
    expect(tagsIn(html).filter((tag) => !allowed.includes(tag))).toEqual([]);
    expect(named(html, "strong")).toHaveLength(2 * typed.length);
  });

  it("a corrected question's own fields hold no HTML or link", () => {
    const fields = fc.sample(textsOf(...TYPED, "\nA. "), seeded(1500)).flatMap((typed) => {
      const { text, stem, options } = withCorrection(question({}), { text: typed });
      return [text, stem, ...options.map((option) => option.text)];
    });
    expect(render(fields.join("\n\nx\n\n"))).not.toMatch(/<(?:!|a |img|script|h\d)/);
  });

  it.each([
    "2*3*4",
    "a<b and b>c",
    "$5 and $12",
    "5$ or 12$",
    "<script>alert(1)</script> <!--",
    "# 1 _a_ ~~b~~ &lt; C:\\dir",
  ])("the page, Markdown and Word all show %s", async (typed) => {
    const paper = paperOf(withCorrection(question({}), { text: typed, number: "1\n# x" }));
    expect(blocksOf(paper.questions[0].text)).toEqual([{ runs: [{ text: typed }] }]);
    const [{ text, children }] = rendered(examMarkdown(paper)).children;
    expect([children.map(textIn), text]).toEqual([["1 # x."], ` ${typed}`]);
    expect(textIn(await wordBody(paper))).toBe(`1 # x. ${typed}`);
  });
});

it.each([
  ["$\\begin{matrix}1 \\\\ 2\\end{matrix}$", "$\\begin{matrix}1 \\cr2\\end{matrix}$"],
  ["Is $20\\%$, or $5\\%+1$?", "Is $20$%, or $5$% $+1$?"],
  ["$\\vec{e}_{1}$ and $x_{2}$", "$\\vec{e} _ {1}$ and $x_{2}$"],
  ["| a |\n|-|\n| 1 | 2 |", "| a |  |\n| --- | --- |\n| 1 | 2 |"],
])("%j is exported as %j", (text, markdown) => expect(exported([text])).toBe(`${markdown}\n`));

describe("a correction", () => {
  const corrected = (text) => withCorrection(question({}), { text });

  it.each([
    ["$ x^2 $ or $y $", ["x^2", "y"]],
    ["$5 for $x$, $6-$7", ["x"]],
    ["in US$ or $$a$$", ["a"]],
    ["$ 5, $ 6", []],
    ["$a\\ $", ["a\\ {}"]],
  ])("%s has the formulas %j", (text, formulas) => {
    expect(runsOf(text).flatMap((run) => run.latex ?? [])).toEqual(formulas);
  });

  it("that needs no escape is kept to the letter", () => {
    const text = "已知$20\\%x_{1}$，则\nA. 1\nB. 2";
    expect(corrected(text)).toMatchObject({ text, options: [{ text: "1" }, { text: "2" }] });
  });

  it("is not changed by being saved again, or replayed", () => {
    fc.assert(
      fc.property(textsOf(...TYPED), (typed) => {
        const once = corrected(typed);
        expect(corrected(once.text)).toEqual(once);
      }),
      seeded(2000),
    );
  });

  it.each([
    "\\def\\a{x}\\a",
    "\\global\\let\\a=x",
    "\\providecommand{\\a}{x}",
    "\\tag{x}\\df@tag",
    "\\message{x}",
    "\\begin{alignedat}{999999999}x\\end{alignedat}",
  ])("that was stored with %s has it as text", (latex) => {
    expect(macroIn(latex)).toBeDefined();
    expect(blocksOf(corrected(`$${latex}$`).text)).toEqual([{ runs: [{ text: `$${latex}$` }] }]);
  });

  it("may hold what only looks like a macro", () => {
    expect(macroIn("a\\\\def\\longrightarrow\\left(\\begin{alignedat}{2}")).toBeUndefined();
  });

  // Fifty times as long as a correction may be: a quadratic pattern would run for many minutes.
  it.each([" ", "a.", ".@"])("of a million times %j is taken apart and written", (piece) => {
    const text = `x${piece.repeat(1_000_000 / piece.length)}x`;
    expect(examMarkdown(paperOf(corrected(text)))).toMatch(/^\*\*10\.\*\*/);
  });
});

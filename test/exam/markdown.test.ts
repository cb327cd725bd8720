import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import katex from "katex";
import MarkdownIt from "markdown-it";
import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { examMarkdown as writePaper } from "../../src/export/markdown/paper.ts";
import { toMarkdown as writeSpans } from "../../src/export/markdown/spans.ts";
import { paperOfResult } from "../../src/export/paper.ts";
import { examWord } from "../../src/export/word/paper.ts";
import { blocksOf } from "../../src/input/markdown-blocks.ts";
import { seeded, spansOf } from "../support.ts";
import { question } from "./exports.ts";

const toMarkdown = (marked) => writeSpans(spansOf(marked));
const examMarkdown = (result) => writePaper(paperOfResult(result));

// As lenient as GitHub: HTML is let through, and bare addresses become links.
const renderer = new MarkdownIt({ html: true, linkify: true });
renderer.linkify.set({ fuzzyLink: false });

const textOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 12 }).map((parts) => parts.join(""));
const HOSTILE = [
  ..."<>[]()!*_`#&$\\|~:-+=1.@ 求x",
  "<img src=x>",
  "</p>",
  "](",
  "http://a.example",
  "me@a.example",
  "&lt;",
  "____",
];
const MATHS = [..."xy2+-=<>()[]|,:'", "\\{", "\\}", "\\sin ", "x^{2}", "a_{1}", "\\frac{1}{2}"];
const runsIn = (markdown) => blocksOf(markdown).flatMap((block) => block.runs ?? block.rows.flat(2));

describe("text from the page", () => {
  it("never becomes HTML, a link, emphasis or a list", () => {
    fc.assert(
      fc.property(textOf(...HOSTILE), (text) => {
        expect(renderer.render(toMarkdown(text)).replace(/<\/?(p|code)>/g, "")).not.toContain("<");
      }),
      seeded(3000),
    );
  });

  it("keeps every character", () => {
    const bare = (text) => text.replace(/\s/g, "").replace(/_{4,}/g, "____");
    fc.assert(
      fc.property(textOf(...HOSTILE), (text) => {
        expect(
          bare(
            runsIn(toMarkdown(text))
              .map((run) => run.text)
              .join(""),
          ),
        ).toBe(bare(text));
      }),
      seeded(3000),
    );
  });

  it("gives only formulas that KaTeX accepts", () => {
    fc.assert(
      fc.property(textOf(...MATHS), (text) => {
        const formulas = runsIn(toMarkdown(`则⟦${text}⟧⟬⟦${text}⟧␟1␞2␟3⟭`)).filter((run) => "latex" in run);
        expect(formulas).toHaveLength(2);
        for (const { latex } of formulas) expect(() => katex.renderToString(latex), latex).not.toThrow();
      }),
      seeded(1000),
    );
  });

  it.each([
    ["已知⟦x^{2}+y^{2}<1⟧，则", "已知 $x^{2}+y^{2}\\lt1$ ，则"],
    ["Find ⟦\\frac{1}{2}⟧ of 8, or ⟦\\sqrt{2}⟧.", "Find $\\frac{1}{2}$ of 8, or $\\sqrt{2}$."],
    [
      "As below: ⟬⟦|x|⟧␟a|b␞1␟⟭ Find it.",
      "As below:\n\n| $\\vert x\\vert$ | a\\|b |\n| --- | --- |\n| 1 |  |\n\nFind it.",
    ],
    ["It costs $5 or $6.", "It costs \\$5 or \\$6."],
    ["[6 points] See www.a.example", "[6 points] See `www.a.example`"],
  ])("%s", (text, markdown) => expect(toMarkdown(text)).toBe(markdown));
});

describe("writers", () => {
  const result = {
    warnings: [],
    passages: [{ role: "heading", text: "Section A", before: 0 }],
    questions: [
      question({ text: "Solve $\\frac{x}{2}\\lt\\sqrt{3}$ \\<b> & stop.", figures: [{ file: "my (1).figure-1.png" }] }),
      question({ number: "11", text: "| a | $x^{2}$ |\n| --- | --- |\n| 1 | 2 |", answer: "AC" }),
      question({ number: "1", text: "", status: "refused", reasons: ["too little of it is legible"] }),
    ],
  };

  it("Markdown keeps the printed numbers, links figures of any name, and says what was not read", () => {
    const html = renderer.render(examMarkdown(result));
    expect(html.match(/(?<=<strong>).*?(?=<)/g)).toEqual(["10.", "11.", "Answer written:", "1.", "Not read:"]);
    expect(html).toContain("<td>2</td>");
    expect(html).toContain('<img src="my%20%281%29.figure-1.png"');
  });

  it("Word gets real equations and tables, and text as text", async () => {
    const xml = strFromU8(unzipSync(await examWord(paperOfResult(result), new Map()))["word/document.xml"]);
    const [tags, texts] = [new Set(), []];
    const parser = new SaxesParser({ xmlns: true });
    parser.on("opentag", ({ name }) => tags.add(name));
    parser.on("text", (text) => texts.push(text));
    parser.write(xml).close();
    expect([...tags]).toEqual(expect.arrayContaining(["m:oMath", "m:f", "m:rad", "w:tbl"]));
    expect(texts.join("")).toContain("Solve x2<3 <b> & stop.");
  });
});

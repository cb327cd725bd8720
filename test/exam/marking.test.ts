import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isSameAnswer } from "../../src/exam/marking/same-answer.ts";
import { votedText } from "../../src/exam/marking/vote.ts";
import { classResult } from "../../src/export/class-result.ts";
import { classTable } from "../../src/export/class-table.ts";
import { mistakesOf } from "../../src/export/mistakes.ts";
import { parseKey } from "../../src/input/answer-key.ts";
import { seeded } from "../support.ts";

describe("an answer", () => {
  it.each([
    ["$0.5$", "\\frac12"],
    ["$\\frac{1}{2}$", "1/2"],
    ["$50\\%$", "0,5"],
    ["$2\\frac{1}{4}$", "2.25"],
    ["$2\\sqrt{2}$", "sqrt(8)"],
    ["$\\frac{\\pi}{2}$", "π/2"],
    ["$(x+1)^{2}$", "x²+2x+1"],
    ["$x=4$", "4"],
    ["$60^{\\circ}$", "60°"],
    ["$\\{2,1\\}$", "\\{1,2\\}"],
    ["$1200$", "1,200"],
    ["$-3$", "−3"],
    ["AC", "c, a"],
    ["$3$; $\\frac{1}{4}$", "3, 0.25"],
    ["Paris", " paris."],
    ["凝固", "凝固"],
  ])("%s equals %s", (written, key) => expect(isSameAnswer(written, key)).toBe(true));

  it.each([
    ["$0.33$", "1/3"],
    ["$-2$", "2"],
    ["$x+1$", "y+1"],
    ["$(1,2)$", "(2,1)"],
    ["$(1,2]$", "(1,2)"],
    ["$x>1$", "x<1"],
    ["$|x|$", "x"],
    ["$y=4$", "x=4"],
    ["A", "AC"],
    ["listen", "silent"],
    ["$3$", "3; 4"],
    ["$9^{9^{9^{9}}}$", "1"],
    ["$\\frac{$", "1"],
  ])("%s is not %s", (written, key) => expect(isSameAnswer(written, key)).toBe(false));
});

describe("a key", () => {
  const wanted = [
    { number: "1", answer: "B" },
    { number: "2", answer: "0,5" },
    { number: "10", answer: "正" },
  ];
  const gbk = Buffer.concat([Buffer.from('1,B\r\n2,"0,5"\r\n10,'), Buffer.from([0xd5, 0xfd])]);
  it.each([
    ["commas", Buffer.from('1,B\n2,"0,5"\n10,正\n')],
    ["commas, unquoted", Buffer.from("1, B\n2,0,5\n10,正")],
    [
      "semicolons under a title",
      Buffer.from("\ufeffClass 7 test;;\n\nQuestion;Answer;Note\n1;B;easy\n2;0,5;\n10;正;\n;;\n"),
    ],
    ["tabs in UTF-16", Buffer.from("\ufeff题号\t答案\r\n第1题\tB\r\n第2题\t0,5\r\n第10题\t正\r\n", "utf16le")],
    ["its columns in another order", Buffer.from("Answer;;Question\nB;;1\n0,5;;2.00E+00\n正;;10")],
    ["GBK", gbk],
    ["Excel's hint", Buffer.from("sep=;\nQ1;B\nQ2;0,5\nQ10;正")],
    ["typing", Buffer.from("Answers\n1. B\n2) 0,5\n10 正\n")],
    ["full-width typing", Buffer.from("１，B\n２，0,5\n１０，正")],
  ])("reads the same with %s", (_, bytes) => expect(parseKey(bytes)).toEqual({ entries: wanted, problems: [] }));

  it("takes marks from their column, and names the rows that it cannot use", () => {
    expect(parseKey(Buffer.from("No,Answer,Marks\n1,B,2\n2,,3\noops,C,1"))).toEqual({
      entries: [{ number: "1", answer: "B", marks: 2 }],
      problems: ["the key has no answer for question 2", "line 4 of the key has no question's number"],
    });
    expect(parseKey(Buffer.from("No,Answer,Marks\n1,B,２分\n2,C,#REF!"))).toEqual({
      entries: [
        { number: "1", answer: "B", marks: 2 },
        { number: "2", answer: "C" },
      ],
      problems: [`the key's marks for question 2 are "#REF!", which is no number`],
    });
    expect(() => parseKey(Buffer.from("nothing here"))).toThrow(/no row/);
  });
});

it("the vote of three copies mends one fault in each, wherever they are", () => {
  const tokens = [..."abcdefghijkl", "$x^{2}$", ..."mnopqrstuvw"];
  const faults = [() => "", () => "Z", (token) => `${token}Z`];
  const fault = fc.tuple(fc.nat(4), fc.constantFrom(...faults));
  fc.assert(
    fc.property(fc.tuple(fault, fault, fault), (three) => {
      const copies = three.map(([place, change], copy) =>
        tokens.map((token, at) => (at === 8 * copy + place ? change(token) : token)).join(""),
      );
      expect(votedText(copies)).toBe(tokens.join(""));
    }),
    seeded(200),
  );
});

describe("a class", () => {
  const TEXTS = ["Which of these numbers is prime?", "Half of one is ____.", "Name the capital of France: ____."];
  const paper = (name, answers, texts = TEXTS) => {
    const questions = texts.flatMap((text, at) => {
      const [answer, answerStatus = answer && "ok"] = [answers[at]].flat();
      return answer === undefined
        ? []
        : { number: String(at + 1), text, answer, answerStatus, handwriting: [], figures: [] };
    });
    return { name, result: { questions } };
  };
  const key = ["B", "1/2", "Paris", "C"].map((answer, at) => ({ number: String(at + 1), answer }));
  const result = classResult(
    [
      paper("one", ["B", "$0.5$", "Paris"], TEXTS.with(0, "Which of these nurnbers is prime?")),
      paper("=2+2", ["A", ["$0.5$", "review"], "=cmd()"]),
      paper("three", ["B", undefined, null]),
      paper("stranger", ["B", "A"], ["已知函数的图象关于原点对称，求参数。", "求这个三角形的面积。"]),
    ],
    key,
  );

  it("is marked, but for what is in doubt or missing", () => {
    expect(result.pupils.map(({ answers }) => answers.map(({ mark }) => mark))).toEqual([
      [1, 1, 1],
      [0, null, 0],
      [1, null, 0],
    ]);
    expect(result.questions.map(({ text, successRate }) => [text, successRate])).toEqual([
      [TEXTS[0], 2 / 3],
      [TEXTS[1], 1],
      [TEXTS[2], 1 / 3],
    ]);
  });

  it("names what does not belong", () => {
    expect(result.warnings).toEqual([
      expect.stringMatching(/^stranger .*not the class's/),
      expect.stringMatching(/key names question 4/),
      "three: question 2 was not found",
    ]);
  });

  it("gives a table in which nothing is a formula", () => {
    const table = classTable(result);
    expect(table[0]).toBe("\ufeff");
    expect(parse(table, { bom: true }).slice(0, 3)).toEqual([
      ["Paper", "Q1", "Q1 mark", "Q2", "Q2 mark", "Q3", "Q3 mark", "Total", "To review"],
      ["one", "B", "1", "0.5", "1", "Paris", "1", "3", ""],
      ["'=2+2", "A", "0", "0.5", "review", "'=cmd()", "0", "0", "Q2"],
    ]);
  });

  it("gives each pupil the questions that they got wrong", () => {
    const { blocks } = mistakesOf(result, result.pupils[1], [[], [], []]);
    expect(blocks.slice(1).map(({ number }) => number)).toEqual(["1", "3"]);
  });
});

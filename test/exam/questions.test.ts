import { describe, expect, it } from "vitest";
import { readTyped } from "./typed.ts";

const layOut = async (...pages) => (await readTyped(pages)).result;
const numbersOf = ({ questions }) => questions.map(({ number }) => number).join(" ");

describe("options", () => {
  it("are never cut inside a formula", async () => {
    const { questions } = await layOut("1. Which of these is true?\nA. ⟦a=1⟧\nB. ⟦b=1⟧\nC. ⟦c=1⟧\nD. ⟦\\det (E) = 1⟧");
    expect(questions[0].options.slice(3)).toEqual([{ label: "D", text: "$\\det(E) = 1$" }]);
  });

  it.each([
    ["1. Which is prime?  A. 4  B. 6  C. 7", "Which is prime?"],
    ["1. Which is prime?    A. 4    B. 6    C. 7", "Which is prime?"],
    ["1. A. 4    B. 6    C. 7", ""],
  ])("on the number's row leave it out of the stem: %s", async (row, stem) => {
    const [question] = (await layOut(row)).questions;
    expect([question.stem, question.options.map(({ text }) => text)]).toEqual([stem, ["4", "6", "7"]]);
  });
});

describe("numbers", () => {
  it.each(["N.", "N、", "N)", "QN", "Q.N", "Question N:", "Problem N.", "第N题"])(
    "reads the style %s",
    async (style) => {
      const { questions } = await layOut([7, 8].map((n) => `${style.replace("N", n)} Find the value of x.`).join("\n"));
      expect(questions).toMatchObject([
        { number: "7", text: "Find the value of x.", status: "ok" },
        { number: "8", text: "Find the value of x.", status: "ok" },
      ]);
    },
  );

  it("infers a number that is hidden or half ticked out, and says so", async () => {
    const result = await layOut(`
14. 已知数列的前三项，求它的通项公式。
X. 已知三角形，求它的面积和周长。
6. 已知函数的图象，求它的最小值。
17. 设集合中有三个元素，求子集的个数。`);
    expect(numbersOf(result)).toBe("14 15 16 17");
    expect(result.questions[1]).toMatchObject({
      text: "已知三角形，求它的面积和周长。",
      status: "review",
      reasons: [expect.stringMatching(/inferred/)],
    });
  });

  it("takes a ringed number after a set of options for the next question's", async () => {
    const options = "A. red     B. green     C. blue     D. grey";
    const result = await layOut(`1. Which is grass?\n${options}\n② Which is the sky?\n${options}`);
    expect(result.questions).toMatchObject([{ number: "1" }, { number: "2", stem: "Which is the sky?" }]);
  });

  it("starts a question at a second set of options, though its stem is missing", async () => {
    const options = "A. red     B. green     C. blue     D. grey";
    const result = await layOut(`1. Which is grass?\n${options}\n${options}\n3. Which is the sky?\n${options}`);
    expect(numbersOf(result)).toBe("1 2 3");
    expect(result.questions[1].status).not.toBe("ok");
  });

  it("lets numbering start again, and keeps headings out of the questions", async () => {
    const result = await layOut(`
Section A
1. Find the sum of the angles.
2. Find the longest side.
Section B
1. Prove that the lines meet.`);
    expect(numbersOf(result)).toBe("1 2 1");
    expect(result.questions[1].text).toBe("Find the longest side.");
    expect(result.passages).toMatchObject([
      { text: "Section A", before: 0 },
      { role: "heading", text: "Section B", before: 2 },
    ]);
  });

  it("takes numbered instructions for no questions", async () => {
    const result = await layOut(`
注意事项：
1. 答题前，考生务必填写姓名。
2. 考试结束后，将答题卡交回。
一、填空题：本题共1小题，共5分。
1. 已知正方形的边长是3，则面积是____。`);
    expect(result.questions).toMatchObject([{ number: "1", type: "short-answer" }]);
  });

  it("keeps a lone question that happens to speak of candidates", async () => {
    expect(numbersOf(await layOut("17. 某校有200名考生，求他们的平均分。"))).toBe("17");
  });

  it("takes a decimal at the start of a row, or a list inside a question, for no new question", async () => {
    const result = await layOut(`
1. A box of apples on the market stall weighs
2.5 kg. Answer the following:
    1. Find the weight of two boxes.
    2. Find the weight of ten boxes.
2. Find the price of one box.`);
    expect(numbersOf(result)).toBe("1 2");
    expect(result.questions[0].parts.map(({ label }) => label)).toEqual(["1.", "2."]);
  });

  it("gives a lone question without a number, and nothing for text that asks nothing", async () => {
    expect((await layOut("小明有五个苹果，吃了两个，还剩多少个？")).questions).toMatchObject([{ number: null }]);
    expect(await layOut("Open every day from nine to five")).toMatchObject({
      questions: [],
      warnings: [expect.stringMatching(/no question/)],
    });
  });
});

describe("options", () => {
  it.each([
    ["one column", "A. red\nB. green\nC. blue\nD. grey"],
    ["two columns", "A. red        B. green\nC. blue       D. grey"],
    ["two columns, lettered downward", "A. red        C. blue\nB. green      D. grey"],
    ["four columns", "A. red     B. green     C. blue     D. grey"],
    ["one close row", "(A) red (B) green (C) blue (D) grey"],
    ["four columns with ticked letters", "X. red     B. green     (. blue     D. grey"],
  ])("in %s", async (_, options) => {
    const [question] = (await layOut(`1. Which is the colour of grass?\n${options}`)).questions;
    expect(question).toMatchObject({ type: "multiple-choice", stem: "Which is the colour of grass?" });
    expect(question.options.map(({ label, text }) => `${label} ${text}`)).toEqual([
      "A red",
      "B green",
      "C blue",
      "D grey",
    ]);
  });

  it("tells lower-case options from parts", async () => {
    const { questions } = await layOut(`
1. Which of these is a metal?
(a) iron
(b) wood
(c) glass
2. A die is thrown twice.
(a) Find the chance of two sixes.
(b) Find the chance of no six.
(c) Explain your method.`);
    expect(questions.map(({ options, parts }) => [options.length, parts.length])).toEqual([
      [3, 0],
      [0, 3],
    ]);
  });

  it("leaves the pupil's letter out of the bracket, and doubts a question that lacks an option", async () => {
    const [question] = (await layOut("1. 下列说法正确的是（AC）\nA. 甲对\nB. 乙对")).questions;
    expect(question).toMatchObject({ stem: "下列说法正确的是( )", status: "review", reasons: ["options are missing"] });
  });
});

describe("the page", () => {
  it("leaves out a strip of the next page", async () => {
    const result = await layOut(`
1. 已知集合中有三个元素，求它的所有子集。      8. 已¦
2. 已知函数在区间上递增，求参数的范围。        9. 若¦
3. 已知数列的前三项，求出它的通项公式。        10. 设¦`);
    expect(numbersOf(result)).toBe("1 2 3");
    expect(result.questions[0].text).toBe("已知集合中有三个元素，求它的所有子集。");
  });

  it("carries a question over a footer and a running head to the next page", async () => {
    const { questions } = await layOut(
      "Physics Paper Two\n1. A train leaves the station and\n\nPage 1 of 2",
      "Physics Paper Two\nspeeds up. Find its speed.\n2. State the unit of force.\n\nPage 2 of 2",
    );
    expect(questions).toMatchObject([
      {
        text: "A train leaves the station and speeds up. Find its speed.",
        page: 1,
        regions: [{ page: 1 }, { page: 2 }],
      },
      { text: "State the unit of force.", page: 2 },
    ]);
  });
});

import { describe, expect, it } from "vitest";
import { readTyped } from "./typed.ts";

const layOut = async (...pages) => (await readTyped(pages)).result;
const STEMS = [
  "Name the longest side of a right triangle.",
  "Explain why the sum of two odd numbers is even.",
  "Write down the next prime after nineteen.",
];
const OPTIONS = "A. red     B. green     C. blue     D. grey";

describe("questions", () => {
  it.each([
    [["1.1", "1.2", "2.1"], (number) => number],
    [["II", "III", "IV"], (number) => `${number}.`],
    [["99", "100", "101"], (number) => `${number})`],
    [["3", "4", "5"], (number) => `Aufgabe ${number}:`],
    [["3", "4", "5"], (number) => `Quorbel ${number}.`],
    [["1", "2", "3"], (number) => `( ) ${number}.`],
  ])("are found under the numbers %j", async (numbers, labelOf) => {
    const { questions } = await layOut(numbers.map((number, at) => `${labelOf(number)} ${STEMS[at]}`).join("\n"));
    expect(questions.map(({ number, text }) => [number, text])).toEqual(
      numbers.map((number, at) => [number, STEMS[at]]),
    );
  });

  it("are for review if a number is repeated or missing", async () => {
    const reasonsOf = async (numbers) =>
      (await layOut(numbers.map((number, at) => `Question ${number}. ${STEMS[at]}`).join("\n"))).questions.map(
        ({ reasons }) => reasons.join(),
      );
    expect((await reasonsOf([4, 5, 9]))[1]).toMatch(/next question/);
    expect((await reasonsOf([4, 5, 5]))[2]).toMatch(/same number|inferred/);
  });

  it("take numbered options, and five of them", async () => {
    const { questions } = await layOut(`
1. Which of these is the colour of grass?
(1) red      (2) green      (3) blue      (4) grey
2. Which of these is the colour of the sky?
(1) red      (2) green      (3) blue      (4) grey`);
    expect(questions[1].options.map(({ label, text }) => label + text)).toEqual(["1red", "2green", "3blue", "4grey"]);
    expect(
      (await layOut(`1. Which is the colour of snow?\n${OPTIONS}     E. white`)).questions[0].options,
    ).toHaveLength(5);
  });

  it("know their marks: their own, their parts', or their section's", async () => {
    const { questions } = await layOut(`
一、解答题(每小题5分)
1. 已知正方形的边长是三厘米，求它的面积。
2. (12分)已知长方形的长是五厘米，求它的周长。
3. 已知圆的半径是两厘米。
(1) 求它的周长。(3分)
(2) 求它的面积。(4分)`);
    expect(questions.map(({ marks }) => marks)).toEqual([5, 12, 7]);
  });

  it("keep a table without rules, and a compound's hyphen", async () => {
    const { questions } = await layOut(`
1. The table shows the sides of some right-
angled triangles and their tempera-
tures.
    Side     3      5      8
    Area     6      30     60
Find the mean of the areas.
2. ${STEMS[0]}`);
    expect(questions[0].text).toContain(
      "right-angled triangles and their temperatures.\n\n| Side | 3 | 5 | 8 |\n| --- |",
    );
  });
});

describe("what lies between questions", () => {
  it("gives printed answers to their questions, and to no text", async () => {
    const { questions } = await layOut(`
1. 下列各数中，最小的是( )
A. 3     B. 0     C. 1     D. 2
【答案】B
2. 一个三角形的内角和是( )
A. 90     B. 100     C. 180     D. 360
【答案】C`);
    expect(questions.map(({ printedAnswer, options }) => [printedAnswer, options[3].text])).toEqual([
      ["B", "2"],
      ["C", "360"],
    ]);
  });

  it("reads a key at the end", async () => {
    const rows = ["grass", "the sky", "blood"].map(
      (thing, at) => `${at + 1}. Which is the colour of ${thing}?\n${OPTIONS}`,
    );
    const { questions } = await layOut(`${rows.join("\n")}\n\nAnswer key\n1. B     2. C     3. A`);
    expect(questions.map(({ printedAnswer }) => printedAnswer)).toEqual(["B", "C", "A"]);
  });

  it("names the questions that share a passage", async () => {
    const { passages } = await layOut(`
Read the passage and answer questions 21-22.
    The keeper climbed the tower every evening before the sun went
down. He carried a can of oil in one hand and a soft cloth in the
other. At the top he polished the great lens until it shone, and
then he trimmed the wick with care.
21. What did the keeper carry?
22. What did he do at the top?
23. ${STEMS[0]}`);
    expect(passages.at(-1).questions).toEqual(["21", "22"]);
  });

  it("keeps a page number in the result, as furniture", async () => {
    const { passages } = await layOut(`1. ${STEMS[0]}\n2. ${STEMS[1]}\n\n\n              Page 1 of 2`);
    expect(passages).toMatchObject([{ text: "Page 1 of 2", furniture: true, before: 2 }]);
  });
});

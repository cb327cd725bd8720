import sharp from "sharp";
import { afterAll, expect, it } from "vitest";
import { Inkgraph } from "../../src/index.ts";
import { fixture } from "../support.ts";

const engine = new Inkgraph({ workers: 1 });
afterAll(() => engine.close());

const svg = (body) => Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="884" height="767">${body}</svg>`);
const pen = (path, colour = "#23318c") =>
  `<path d="${path}" fill="none" stroke="${colour}" stroke-width="2.4" stroke-linecap="round"/>`;
const RED = "#d01e2d";
const text = (x, y, words) => `<text x="${x}" y="${y}" font-family="Liberation Serif" font-size="23">${words}</text>`;

async function questionsOn(body, page) {
  const ground = page
    ? sharp(fixture(page)).toColourspace("srgb")
    : sharp(svg('<rect width="884" height="767" fill="white"/>'));
  return (
    await engine.exam(
      await ground
        .composite([{ input: svg(body) }])
        .png()
        .toBuffer(),
    )
  ).result.questions;
}

it("a ringed option is the answer, and the teacher's tick and cross grade their questions", async () => {
  const ring = pen("M472 303q-24 2 -21 21q4 17 22 14q17 -5 14 -22q-4 -15 -19 -12");
  const marks = pen("M720 295l16 22l44 -48", RED) + pen("M700 346l30 30M731 345l-31 32", RED);
  const questions = await questionsOn(ring + marks, "exam/english.png");
  expect(questions.map(({ answer, graded }) => [answer, graded])).toEqual([
    ["C", "right"],
    [null, "wrong"],
    [null, null],
  ]);
});

it("the teacher's red letter is no part of the answer", async () => {
  const [b, c] = [
    "M530 58l1 36M527 60q30 -6 16 11q-4 4 -11 5q28 0 16 13q-6 6 -20 5",
    "M585 62q-24 -2 -24 18q2 16 24 12",
  ];
  expect((await questionsOn(pen(b) + pen(c, RED), "exam/formulas.png"))[0].answer).toBe("B");
});

it("a filled bubble is the answer", async () => {
  const rows = [2, 0, 3].map((filled, row) => {
    const circles = [0, 1, 2, 3].map(
      (at) =>
        `<circle cx="${120 + 50 * at}" cy="${192 + 100 * row}" r="13" stroke="black" stroke-width="1.5" fill="${at === filled ? "#333" : "none"}"/>`,
    );
    return text(60, 160 + 100 * row, `${row + 1}. Which of the four shapes has the largest area?`) + circles.join("");
  });
  expect((await questionsOn(rows.join(""))).map(({ answer }) => answer)).toEqual(["C", "A", "D"]);
});

it("a ticked box gives what stands after it", async () => {
  const rows = ["Is nine a square number?", "Is ten a prime number?"].map((stem, row) => {
    const y = 160 + 70 * row;
    const boxes = ["Yes", "No"].map(
      (word, at) =>
        `<rect x="${500 + 150 * at}" y="${y - 20}" width="23" height="23" fill="none" stroke="black" stroke-width="1.6"/>${text(535 + 150 * at, y, word)}`,
    );
    return text(60, y, `${row + 1}. ${stem}`) + boxes.join("") + pen(`M${504 + 150 * row} ${y - 10}l7 9l18 -26`);
  });
  expect((await questionsOn(rows.join(""))).map(({ answer }) => answer)).toEqual(["Yes", "No"]);
});

it("a number is read through the red cross over it, and a fraction across its blank's rule", async () => {
  const rows = ["Five times nine is", "One half of one is"].map(
    (stem, row) =>
      text(60, 160 + 120 * row, `${row + 1}. ${stem}`) +
      `<path d="M270 ${164 + 120 * row}h110" stroke="black" stroke-width="1.2"/>` +
      text(384, 160 + 120 * row, "."),
  );
  const number = pen("M311 132l-13 18h20M312 136v24M342 133h-14l-2 11q17 -4 15 8q-3 11 -17 5");
  const fraction = pen("M324 238v20M312 266h26M316 280q8 -10 15 -1q2 7 -14 21h18");
  const cross = `<g style="mix-blend-mode:multiply">${pen("M312 122l44 44M356 120l-42 48", RED)}</g>`;
  const questions = await questionsOn(rows.join("") + number + fraction + cross);
  expect(questions.map(({ answer }) => answer)).toEqual(["$45$", "$\\frac{1}{2}$"]);
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromMarkedQuestion, toMarked, toMarkedQuestion } from "../../src/document/marked-text.ts";
import { logged, replayPatch } from "../../src/exam/verifying/logged-patch.ts";
import { applyPatch, optionPatch, patchFor, patchOfQuote } from "../../src/exam/verifying/patches.ts";
import { reconcile } from "../../src/exam/verifying/second-reading.ts";
import { replayAudit } from "../../src/index.ts";
import { seeded, spansOf } from "../support.ts";
import { readTyped } from "./typed.ts";

const questionsOn = async (page, options) => (await readTyped([page], options)).result.questions;
const WHOLE = "9. Find the length of the longest side of this triangle, and explain your method.";

describe("the verifier", () => {
  it.each([
    ["8. Find the ¿v¿a¿l¿u¿e of x.", "some characters are unclear"],
    ["8. Find the value of x.¦", "it runs off the picture"],
    ["8. A train leaves the station at noon and", "its text breaks off"],
    ["8. A train leaves at\nand stops at the next station. Find its speed.", "its text breaks off"],
    ["8. Suppose that ⟦u=v_{1}+⟧", "its text breaks off"],
    ["8. Find the length of the curve.\n\n\nof the curve around the axis.", "its text breaks off"],
    ["8. Let x be a prime.\n(b) Find its square.\n(c) Find its cube.", "a part is missing"],
    ["8. Simplify ⟦\\frac{1}{\\square}⟧ as far as you can.", "a formula is incomplete"],
    ["7. Find the value of x.", "it may hold the next question, which was not found"],
    ["8. 如图，求三角形的面积。", "its figure was not found"],
  ])("doubts %j", async (page, reason) => {
    const [first, second] = await questionsOn(`${page}\n${WHOLE}`);
    expect([first.status, first.reasons, second.status]).toEqual(["review", [reason], "ok"]);
  });

  it("doubts a question with print that no line holds", async () => {
    const more = (document, page) => {
      for (const x of [3, 4, 5, 6]) document.add("unread", { ...page, place: [x, 0.2, x + 0.8, 0.9] }, page);
    };
    expect((await questionsOn(WHOLE, { more }))[0].reasons).toContain("some of its print was not read");
  });

  it("refuses what is mostly illegible, and gives none of its text", async () => {
    expect(
      await questionsOn(`1. ${[..."Find the value of x."].map((letter) => letter.replace(/\S/, "¿$&")).join("")}`),
    ).toMatchObject([{ status: "refused", text: "", stem: "" }]);
  });

  it("takes a printed [hidden] for print", async () => {
    const [question] = await questionsOn("8. Explain why the file is marked [hidden] in the list.");
    expect([question.status, question.text]).toEqual(["ok", "Explain why the file is marked [hidden] in the list."]);
  });

  it("marks hidden text where it is hidden, and leaves the neighbours alone", async () => {
    const [hidden, next] = await questionsOn(
      `8. A train leaves at ██████████ and stops at noon. Find its speed.\n${WHOLE}`,
    );
    expect(hidden).toMatchObject({ status: "review", reasons: ["part of it is hidden"] });
    expect(hidden.text).toBe("A train leaves at [hidden] and stops at noon. Find its speed.");
    expect(next.status).toBe("ok");
  });
});

describe("patches", () => {
  const marked = { stem: "If ⟦x=1⟧, then 1 is ⟬a␟b␞c␟d⟭", parts: [], options: [{ label: "A", text: "odd" }] };
  const text = fromMarkedQuestion(marked, { source: "stage" });
  const quoting = (before, after) => patchOfQuote(spansOf(before), spansOf(after), text);

  it("change one place, by a kind on the whitelist", () => {
    const patch = quoting("⟦x=1⟧", "⟦x=7⟧");
    expect(logged(patch, text)).toMatchObject({ kind: "replace-formula", field: "stem", at: 3 });
    expect(
      toMarkedQuestion(applyPatch(applyPatch(text, patch), optionPatch("B", spansOf("even"), text))),
    ).toMatchObject({
      stem: "If ⟦x=7⟧, then 1 is ⟬a␟b␞c␟d⟭",
      options: [{ label: "A" }, { label: "B", text: "even" }],
    });
  });

  it("reach into a table's cell, in the text and in the log", () => {
    const patch = quoting("c", "⟦e⟧");
    expect(toMarked(applyPatch(text, patch).stem)).toContain("⟬a␟b␞⟦e⟧␟d⟭");
    expect(replayPatch(marked, logged(patch, text))).toEqual(toMarkedQuestion(applyPatch(text, patch)));
  });

  it.each([
    ["text that is not there", "even", "odd"],
    ["a place that is not unique", " ", ""],
    ["the inside of a formula", "x=", "y="],
    ["half a formula", "If ⟦x", "If"],
    ["a rewrite", "odd", "the smallest whole number above zero"],
  ])("are refused for %s", (_, before, after) => expect(quoting(before, after)).toBeUndefined());

  it("never replace an option", () => expect(optionPatch("A", spansOf("even"), text)).toBeUndefined());

  it("of a second reading turn the first into it, in the line and in its question", () => {
    const reading = fc.array(fc.constantFrom(..."甲乙丙", " a", "⟦x⟧", "⟦y⟧"), { minLength: 1, maxLength: 6 });
    fc.assert(
      fc.property(reading, fc.subarray([..."子丑", "⟦z⟧"]), fc.nat(5), fc.nat(2), (first, added, at, removed) => {
        const [line, second] = [first, first.toSpliced(at, removed, ...added)].map((all) =>
          spansOf(`设${all.join("")}`),
        );
        const { spans, edits } = reconcile(line, second);
        const draft = { stem: line, parts: [], options: [] };
        const patched = edits.reduce((current, edit) => applyPatch(current, patchFor(edit, current)), draft);
        expect([toMarked(patched.stem), toMarked(spans)]).toEqual([toMarked(second), toMarked(second)]);
      }),
      seeded(300),
    );
  });
});

describe("the pupil's writing", () => {
  it("goes to its question, apart from the print, and a chosen letter is its answer", async () => {
    const questions = await questionsOn(`
        1. Which of these is odd? ( )   ✎B
        A. 2      B. 3      C. 4        ✎⟦3=2+1⟧
✎AC     2. Which of these are even?
        A. 2      B. 3      C. 4
        3. Which of these is a prime?
        A. 2      B. 6      C. 4`);
    expect(questions.map(({ answer, handwriting }) => [answer, handwriting.map(({ text }) => text)])).toEqual([
      ["B", ["B", "$3=2+1$"]],
      ["AC", ["AC"]],
      [null, []],
    ]);
    expect(questions[0].text).toBe("Which of these is odd? ( )\n\nA. 2\n\nB. 3\n\nC. 4");
  });
});

describe("the audit log", () => {
  const page = `Section A\n8. A train leaves at ██████████ and stops at noon. Find ⟦v_{1}⟧.   ✎⟦v=3⟧\n${WHOLE}`;

  it("gives the whole result again, and follows its own patches", async () => {
    const { result, log } = await readTyped([page]);
    expect(replayAudit(log)).toEqual(result);
    const unpatched = log.split("\n").filter((line) => !line.includes('"patched"'));
    expect(replayAudit(unpatched.join("\r\n")).questions[0].text).not.toContain("[hidden]");
  });

  it.each([
    ["is empty", () => "", /cannot be replayed/],
    ["is cut off", (log) => log.slice(0, log.lastIndexOf('{"stage"')), /cut off/],
    ["is of a later version", (log) => log.replace('"version":1', '"version":2'), /version/],
    ["has a patch that does not fit", (log) => log.replace('"before":""', '"before":"xyz"'), /does not fit/],
  ])("is refused with the cause if it %s", async (_, spoil, cause) => {
    const { log } = await readTyped([page]);
    expect(() => replayAudit(spoil(log))).toThrow(cause);
  });
});

it("takes an option's brackets for its label, and not for print that was left out", async () => {
  const { result } = await readTyped(["1. Which of these numbers is prime?\n(A) 21     (B) 27     (C) 29     (D) 33"]);
  expect(result.questions).toMatchObject([{ status: "ok", options: { length: 4 } }]);
});

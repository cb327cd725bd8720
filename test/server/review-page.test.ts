import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import sharp from "sharp";
import { expect, it } from "vitest";
import { answeredPages } from "../exam/class-papers.ts";
import { fixture } from "../support.ts";
import { button, download, expectShown, expectText, inBrowser, open, PHONE, POLL, shoot } from "./browser.ts";

const pdf = async (name, ...pages) => ({
  name,
  mimeType: "application/pdf",
  buffer: Buffer.from(await answeredPages(...pages)),
});
const titlesOn = (page) => page.locator("#questions .title").allTextContents();

async function openPaper(device) {
  const page = await open("/", device);
  await page.setInputFiles("#exam-files", await pdf("quiz.pdf", ["42", "1/2"]));
  await page.locator("#question-1").waitFor();
  return page;
}

async function type(page, card, text) {
  await button(page.locator(card), "Edit").click();
  await page.locator(`${card} textarea`).fill(text);
}

inBrowser("reviewing on the page", () => {
  it("shows a turned photo upright, and settles each doubt with a key", async () => {
    const page = await open("/");
    // What the verifier doubts depends on its weights, so the doubts are put in here.
    await page.route(/files\/0$/, async (route) => {
      const response = await route.fetch();
      const json = await response.json();
      const [question] = json.questions;
      const doubt = (word, alternatives) => {
        const start = question.text.indexOf(word);
        return { start, end: start + word.length, page: 1, box: question.box, alternatives };
      };
      if (!question.corrected)
        Object.assign(question, { status: "review", doubts: [doubt("prime", ["square"]), doubt("21", ["25"])] });
      await route.fulfill({ response, json });
    });
    const buffer = await sharp(fixture("exam/english.png")).rotate(90).png().toBuffer();
    await page.setInputFiles("#exam-files", { name: "turned.png", mimeType: "image/png", buffer });
    await expectShown(page, "#photo");
    const boxOf = (number) => page.locator(`.box[aria-label="Question ${number}"]`).boundingBox();
    const [first, second] = [await boxOf(1), await boxOf(2)];
    expect([first.width > first.height, first.y < second.y]).toEqual([true, true]);
    await button(page, "Zoom in").click();
    expect((await boxOf(1)).width).toBeGreaterThan(1.4 * first.width);

    expect(await page.locator("#question-0 .doubt").allTextContents()).toEqual(["prime", "21"]);
    await shoot(page, "doubts");
    await page.locator("#question-0 .keep").first().press("1");
    for (const key of ["1", "Enter"]) await page.keyboard.press(key);
    await expectText(page, "#question-0 .badge").toBe("Corrected");
    expect(JSON.parse(await download(page, "JSON")).questions[0].text).toMatch(/a square number\?\s+A\. 25/);
  });

  it("splits, merges, adds, removes and undoes", async () => {
    const page = await openPaper();
    const expectTitles = (...numbers) =>
      expect.poll(() => titlesOn(page), POLL).toEqual(numbers.map((number) => `Question ${number}`));
    await type(page, "#question-0", "Name a prime. 7. Name a square.");
    await page.locator("#question-0 textarea").evaluate((field) => field.setSelectionRange(14, 14));
    await button(page, "Split at the cursor").click();
    await expectTitles(1, 7, 2);
    await button(page.locator("#question-1"), "Edit").click();
    await shoot(page, "editor");
    await button(page, "Merge with the next").click();
    await expectTitles(1, 7);
    await button(page, "Add a question").click();
    await page.locator("#new-question textarea").fill("Name a cube.");
    await page.locator("#new-question input").fill("9");
    await button(page, "Save").click();
    await expectTitles(1, 7, 9);
    await type(page, "#question-0", "");
    await button(page, "Save").click();
    await expectText(page, "#question-0 .status").toContain("The text is empty");
    await button(page, "Remove the question").click();
    await expectTitles(7, 9);
    await button(page, "Undo").click();
    await expectTitles(1, 7, 9);
    expect(strFromU8(unzipSync(await download(page, "Word"))["word/document.xml"])).toMatch(
      /a prime.*a square.*a cube/s,
    );
  });

  it("loses nothing to a reload, a paste, a failed request or a second tab", async () => {
    const page = await openPaper();
    await type(page, "#question-0", "My own words");
    await page.locator("#question-0 textarea").evaluate((field) => {
      const clipboardData = new DataTransfer();
      clipboardData.items.add(new File(["x"], "image.png"));
      field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    });
    await page.route(/files\/0$/, (route) => route.abort(), { times: 1 });
    await page.reload();
    await expectText(page, "#exam-status").toBe("The server cannot be reached.");
    await button(page, "Try again").click();
    expect(await page.locator("#question-0 textarea").inputValue()).toBe("My own words");

    await page.route(/edits$/, (route) => route.fulfill({ status: 502, body: "" }), { times: 1 });
    await button(page, "Save").click();
    await expectText(page, "#exam-status").toContain("502");
    const job = new URL(page.url()).searchParams.get("job");
    const correctElsewhere = (index, text) =>
      page.request.patch(new URL(`/v1/jobs/${job}/files/0/questions/${index}`, page.url()).href, { data: { text } });
    await correctElsewhere(0, "Another tab's words");
    await button(page, "Save").click();
    await expectText(page, "#exam-status").toContain("changed somewhere else");
    expect(await page.locator("#question-0").textContent()).toContain("Another tab's words");
    expect(await page.locator("#question-0 textarea").inputValue()).toBe("My own words");
    await correctElsewhere(1, "No conflict");
    await button(page, "Save").click();
    await expectText(page, "#question-0 .badge").toBe("Corrected");
    expect(JSON.parse(await download(page, "JSON")).questions.map(({ text }) => text)).toEqual([
      "My own words",
      "No conflict",
    ]);

    await button(page, "All papers").click();
    await expectText(page, "#exam-recent").toMatch(/quiz\.pdf.*expires/);
    await button(page, "Keep").click();
    await expectText(page, "#exam-recent").toContain("kept");
    await shoot(page, "recent");
    page.on("dialog", (dialog) => dialog.accept());
    await button(page.locator("#exam-recent"), "Delete").click();
    await expectText(page, "#exam-recent").not.toContain("quiz.pdf");
  });

  it("joins one photo after another on a phone, in Chinese, with the editor in view", async () => {
    const page = await open("/", { ...PHONE, locale: "zh-CN" });
    for (const name of ["chinese", "english"])
      await page.setInputFiles("#exam-camera", {
        name: "image.png",
        mimeType: "image/png",
        buffer: readFileSync(fixture(`exam/${name}.png`)),
      });
    await shoot(page, "phone-start");
    await button(page, "合为一份识别").tap();
    await expectText(page, "#page-number").toBe("第 1 页，共 2 页");
    await button(page.locator("#question-1"), "编辑").tap();
    const isUncovered = (field) => {
      const { x, y } = field.getBoundingClientRect();
      return document.elementFromPoint(x + 20, y + 10) === field;
    };
    await expect.poll(() => page.locator("#question-1 textarea").evaluate(isUncovered), POLL).toBe(true);
    await shoot(page, "phone-editor");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
  });

  it("marks a class, and follows a corrected answer", async () => {
    const page = await open("/#/class");
    await page.setInputFiles("#class-files", [
      await pdf("<b>one.pdf", ["42", "1/2"]),
      await pdf("two.pdf", ["47", "0.5"]),
    ]);
    await page.fill("#class-key", "1 42\n2 0.5\n3 B");
    await button(page, "Read the class").click();
    await expectText(page, "#class-warnings").toContain("question 3");
    expect(await page.locator("#class-table tfoot").textContent()).toContain("50%100%");
    expect(
      strFromU8(unzipSync(await download(page.locator("tr", { hasText: "two" }), "Mistakes"))["word/document.xml"]),
    ).toContain("Six");

    await page.locator(".cell", { hasText: "47" }).click();
    await page.locator("#answer-picture canvas").waitFor();
    await page.fill("#answer-text", "42");
    await shoot(page, "class");
    await page.keyboard.press("Enter");
    await expectText(page, "#class-table tfoot").toContain("100%100%");
    expect(String(await download(page, "Download the table"))).toContain("two,42,1,0.5,1,2");
    await button(page, "two").click();
    await expectText(page, "#question-0 div.writing").toContain("42");
    await button(page, "Back to the class").click();
    await page.locator("#class-table").waitFor();
  });
});

import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { expect, it } from "vitest";
import { fixture } from "../support.ts";
import { button, download, draw, expectShown, expectText, inBrowser, open, PHONE, POLL, shoot } from "./browser.ts";

inBrowser("the page", () => {
  it("reads an exam, ties boxes to questions, keeps a correction as text, and downloads", async () => {
    const page = await open("/");
    const name = "<img src=x onerror=alert(1)>.png";
    await page.setInputFiles("#exam-files", {
      name,
      mimeType: "image/png",
      buffer: readFileSync(fixture("exam/english.png")),
    });
    await page.locator('.box[aria-label="Question 2"]').press("Enter");
    const card = page.locator(".card.selected");
    expect(await card.textContent()).toContain("A week has");
    expect(await page.locator("#exam-file").textContent()).toBe(name);
    await page.locator("#question-0 .title").click();
    expect(await page.locator(".box.selected").getAttribute("aria-label")).toBe("Question 1");

    await page.fill("#find-query", "triangle");
    await expect.poll(() => page.locator("#find-count").textContent(), POLL).toBe("1 of 2");
    await page.press("#find-query", "Enter");
    expect(await page.locator("#find-count").textContent()).toBe("2 of 2");
    expect(await page.locator("#matches mark").count()).toBe(2);
    await shoot(page, "find");

    await button(card, "Edit").click();
    await card.locator("textarea").fill("Is <b>bold</b> $\\frac{1}{2}$?");
    await button(page, "Save").click();
    await card.getByText("Corrected").waitFor();
    await page.reload();
    const text = page.locator("#question-0 .text");
    expect([await text.textContent(), await text.locator("b").count(), await text.locator(".katex").count()]).toEqual([
      expect.stringContaining("<b>bold</b>"),
      0,
      1,
    ]);
    await expectShown(page, "#photo");
    await shoot(page, "exam");

    expect(strFromU8(unzipSync(await download(page, "Word"))["word/document.xml"])).toContain("<m:f>");
    expect(Object.keys(unzipSync(await download(page, "Markdown")))).toContainEqual(
      expect.stringMatching(/figure-1.png$/),
    );
    expect(JSON.parse(await download(page, "JSON")).questions).toHaveLength(3);
    expect((await download(page, "Cleaned page")).toString("latin1", 1, 4)).toBe("PNG");
  });

  it("fits a phone, asks for a key, and says why a file cannot be read", async () => {
    const page = await open("/", { keys: ["key"], ...PHONE });
    await page.setInputFiles("#exam-files", fixture("formats/encrypted.pdf"));
    await page.locator("#key").fill("key");
    await page.keyboard.press("Enter");
    await expect
      .poll(() => page.locator("#exam-status").textContent(), POLL)
      .toContain("encrypted.pdf: the PDF is encrypted");
    await page.setInputFiles("#exam-files", fixture("exam/chinese.png"));
    await page.locator("#question-1 .title").tap();
    await expectShown(page, "#photo");
    await shoot(page, "phone");
    for (const tab of ["Exam", "Class", "Math", "Generate"]) {
      await page.getByRole("tab", { name: tab }).tap();
      expect(await page.evaluate(() => document.documentElement.scrollWidth), tab).toBeLessThanOrEqual(375);
    }
  });

  it("reads mathematics as it is written, erased and undone, and from an image", async () => {
    const page = await open("/");
    await page.getByRole("tab", { name: "Class" }).press("ArrowRight");
    const latex = () => page.locator("#math-latex").inputValue();
    const seven = (x) => [
      [x, 0],
      [x + 25, 0],
      [x + 50, 0],
      [x + 35, 45],
      [x + 20, 90],
    ];
    await draw(page, "#math-pad", [
      seven(0),
      [
        [75, 45],
        [100, 45],
        [125, 45],
      ],
      [
        [100, 20],
        [100, 45],
        [100, 70],
      ],
      seven(150),
    ]);
    await expect.poll(latex, POLL).toBe("7+7");
    await expectShown(page, "#math-graph");
    await shoot(page, "math");

    await button(page, "Eraser").click();
    await draw(page, "#math-pad", [[[100, 25]]]);
    await expect.poll(latex, POLL).toBe("7-7");
    await button(page, "Undo").click();
    await expect.poll(latex, POLL).toBe("7+7");
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await button(page, "Copy").click();
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText()), POLL).toBe("7+7");

    await page.setInputFiles("#math-file", fixture("math/fraction.png"));
    await expect.poll(latex, POLL).toContain("\\frac");
    await page.locator("#math-dropped").click();
    await expectShown(page, "#math-image");
    await page.fill("#math-latex", "\\sqrt{9}");
    await button(page, "Copy").click();
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText()), POLL).toBe("\\sqrt{9}");

    await page.setInputFiles("#math-file", { name: "a.png", mimeType: "image/png", buffer: Buffer.from("no image") });
    await expectText(page, "#math-status").not.toBe("");
    expect([await latex(), await button(page, "Copy").count()]).toEqual(["", 0]);

    await button(page, "Clear").click();
    expect(await button(page, "Eraser").getAttribute("aria-pressed")).toBe("false");
    await draw(page, "#math-pad", [seven(600)]);
    await page.mouse.down();
    await page.keyboard.press("Control+z");
    await page.mouse.move(300, 200);
    await page.mouse.up();
    await page.setViewportSize({ width: 375, height: 740 });
    await expect.poll(latex, POLL).toBe("7");
    const ink = await page.locator("#math-pad path").boundingBox();
    expect(ink.x + ink.width).toBeLessThan(375);
  });

  it("previews handwriting, learns a hand, and downloads a set", async () => {
    const page = await open("/#/generate");
    const preview = page.locator("#generate-preview:not(.stale)");
    const invented = await preview.getAttribute("src");
    await shoot(page, "generate");

    await button(page, "Teach it…").click();
    const two = [
      [
        [0, 10],
        [20, 0],
        [40, 15],
        [0, 70],
        [45, 70],
      ],
    ];
    const cross = [
      [
        [0, 0],
        [40, 40],
      ],
      [
        [40, 0],
        [0, 40],
      ],
    ];
    const a = [
      [
        [35, 5],
        [10, 5],
        [0, 25],
        [15, 40],
        [35, 10],
        [42, 40],
      ],
    ];
    for (const symbol of [two, cross, a]) {
      await draw(page, "#teach-pad", symbol);
      await button(page, "Next").click();
    }
    await button(page, "Use this hand").click();
    await expect.poll(() => preview.getAttribute("src"), POLL).not.toBe(invented);
    expect(JSON.parse(await download(page, "Save")).writers[0].samples).toHaveLength(3);

    await page.reload();
    await page.getByLabel("Load").setInputFiles({ name: "a.json", mimeType: "text/plain", buffer: Buffer.from("{}") });
    await expectText(page, "#generate-status").toContain("a.json is not a hand");
    expect(JSON.parse(await download(page, "Save")).writers[0].samples).toHaveLength(3);

    await page.getByLabel("Samples").fill("2");
    await page.locator("#generate-form textarea").fill("1+1\n2+2\n3+3");
    await expectText(page, "#generate-summary").toBe(
      "The set will hold 3 samples of your 3 lines. All are in your own hand.",
    );
    expect(strFromU8(unzipSync(await download(page, "Download a labelled set"))["labels.tsv"])).toContain("3+3");

    await page.getByLabel("Exam pages").check();
    await page.getByLabel("Samples").fill("1");
    const names = Object.keys(unzipSync(await download(page, "Download a labelled set")));
    expect(names).toContainEqual(expect.stringMatching(/\.jpg$/));
  });
});

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { chromium } from "playwright-core";
import { describe, expect, it, onTestFinished } from "vitest";
import { fixture, isAvailable } from "../support.ts";
import { serve } from "./support.ts";

const executablePath = process.env.CHROMIUM || spawnSync("which", ["chromium"], { encoding: "utf8" }).stdout?.trim();
const POLL = { timeout: 120_000 };

/** The page in a browser, on a real server. Any script error, and any request to elsewhere, fails the test. */
async function open(address, { keys = [], ...device } = {}) {
  const { url } = await serve({ runnerEntry: undefined, keys });
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...device });
  page.setDefaultTimeout(POLL.timeout);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "request",
    (request) => /^http/.test(request.url()) && !request.url().startsWith(url) && faults.push(request.url()),
  );
  onTestFinished(async () => {
    await browser.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url + address);
  return page;
}

const button = (page, name) => page.getByRole("button", { name, exact: true });

const expectShown = (page, image) =>
  expect.poll(() => page.locator(image).evaluate(({ naturalWidth }) => naturalWidth), POLL).toBeGreaterThan(0);

async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return readFileSync(await file.path());
}

async function draw(page, pad, strokes) {
  const { x: left, y: top } = await page.locator(pad).boundingBox();
  for (const stroke of strokes) {
    for (const [i, [x, y]] of stroke.entries()) {
      await page.mouse.move(left + 60 + x, top + 40 + y);
      if (i === 0) await page.mouse.down();
    }
    await page.mouse.up();
  }
}

/** Set INKGRAPH_SCREENSHOTS to a folder to look at the page as the tests see it. */
const shoot = (page, name) =>
  process.env.INKGRAPH_SCREENSHOTS && page.screenshot({ path: join(process.env.INKGRAPH_SCREENSHOTS, `${name}.png`) });

describe.runIf(isAvailable(executablePath, "the tests of the web page", "install chromium, or set CHROMIUM to it"))(
  "the page",
  () => {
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

      await card.getByText("Edit").click();
      await card.locator("textarea").fill("Is <b>bold</b> $\\frac{1}{2}$?");
      await button(page, "Save").click();
      await page.getByText("Corrected").waitFor();
      await page.reload();
      const text = page.locator("#question-0 .text");
      expect([await text.textContent(), await text.locator("b").count(), await text.locator(".katex").count()]).toEqual(
        [expect.stringContaining("<b>bold</b>"), 0, 1],
      );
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
      const page = await open("/", {
        keys: ["key"],
        viewport: { width: 375, height: 740 },
        hasTouch: true,
        isMobile: true,
      });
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
      for (const tab of ["Exam", "Math", "Generate"]) {
        await page.getByRole("tab", { name: tab }).tap();
        expect(await page.evaluate(() => document.documentElement.scrollWidth), tab).toBeLessThanOrEqual(375);
      }
    });

    it("reads mathematics as it is written, erased and undone, and from an image", async () => {
      const page = await open("/");
      await page.getByRole("tab", { name: "Exam" }).press("ArrowRight");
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

      await page.getByLabel("Samples").fill("2");
      expect(Object.keys(unzipSync(await download(page, "Download a labelled set")))).toContain("labels.tsv");
    });
  },
);

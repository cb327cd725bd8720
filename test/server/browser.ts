import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { describe, expect, onTestFinished } from "vitest";
import { isAvailable } from "../support.ts";
import { serve } from "./support.ts";

const executablePath = process.env.CHROMIUM || spawnSync("which", ["chromium"], { encoding: "utf8" }).stdout?.trim();
export const POLL = { timeout: Number(process.env.INKGRAPH_PAGE_TIMEOUT ?? 120_000) };

/** The page in a browser, on a real server. Any script error, and any request to elsewhere, fails the test. */
export async function open(address, { keys = [], ...device } = {}) {
  const { url } = await serve({ runnerEntry: undefined, keys });
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...device });
  const page = await context.newPage();
  context.setDefaultTimeout(POLL.timeout);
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

export const button = (page, name) => page.getByRole("button", { name, exact: true });

export const expectShown = (page, image) =>
  expect.poll(() => page.locator(image).evaluate(({ naturalWidth }) => naturalWidth), POLL).toBeGreaterThan(0);

export async function download(page, name) {
  const [file] = await Promise.all([(page.page?.() ?? page).waitForEvent("download"), button(page, name).click()]);
  return readFileSync(await file.path());
}

export async function draw(page, pad, strokes) {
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
export const shoot = (page, name) =>
  process.env.INKGRAPH_SCREENSHOTS && page.screenshot({ path: join(process.env.INKGRAPH_SCREENSHOTS, `${name}.png`) });

export const inBrowser = describe.runIf(
  isAvailable(executablePath, "the tests of the web page", "install chromium, or set CHROMIUM to it"),
);

export const expectText = (page, selector) => expect.poll(() => page.locator(selector).textContent(), POLL);

export const PHONE = { viewport: { width: 375, height: 740 }, hasTouch: true, isMobile: true };

import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { fromMarked } from "../src/document/marked-text.ts";

export const fixture = (path) => fileURLToPath(new URL(`../fixtures/${path}`, import.meta.url));
export const COMMAND = fileURLToPath(new URL("../bin/inkgraph.js", import.meta.url));

/** Settings for property tests, seeded so that a failure can be repeated. */
export const seeded = (numRuns) => ({ seed: 20_261_220, numRuns });

/** Spans, from text in which LaTeX stands between ⟦ and ⟧. */
export const spansOf = (marked, probability = 1) => fromMarked(marked, { source: "stage", probability });

/** An empty folder that lasts as long as the current test. */
export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), "inkgraph-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Runs a program to its end. */
export function run(program, args, { input = "", env = {}, cwd } = {}) {
  return new Promise((resolve) => {
    const child = execFile(program, args, { cwd, env: { ...process.env, ...env } }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.on("error", () => {}).end(input);
  });
}

export const inkgraph = (args, options) => run(process.execPath, [COMMAND, ...args], options);

/** Says aloud that tests are left out, unless `thing` is there. Returns whether it is. */
export function isAvailable(thing, what, how) {
  if (!thing) process.stderr.write(`Skipping ${what}: ${how}.\n`);
  return Boolean(thing);
}

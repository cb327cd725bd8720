import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { WorkerPool } from "../../src/runtime/pool.ts";
import { Pen } from "../../src/synth/pen/pen.ts";

/** The shipped pen, closed when the file's tests end. */
export function openPen() {
  const pool = new WorkerPool(1);
  afterAll(() => pool.close());
  return new Pen((path) => pool.model(path));
}

/** Gives new paths in a folder that is removed when the file's tests end. */
export function scratchPaths() {
  const root = mkdtempSync(join(tmpdir(), "inkgraph-synth-"));
  afterAll(() => rmSync(root, { recursive: true }));
  let count = 0;
  return (name = "set") => join(root, `${count++}-${name}`);
}

/** Every file under a folder, as base64 by its path. */
export function snapshotOf(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), "base64")]));
}

export const linesIn = (...path: string[]) =>
  readFileSync(join(...path), "utf8")
    .trimEnd()
    .split("\n");
export const jsonIn = (...path: string[]) => JSON.parse(readFileSync(join(...path), "utf8"));

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { inkgraph, tempFolder } from "../support.ts";
import { FORMULAS, toInkml } from "./hand.ts";

const [[SQUARE, square], [FRACTION, fraction]] = Object.entries(FORMULAS);

function folderOf(files: Record<string, string>): string {
  const folder = tempFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

const INPUTS = { "a.inkml": toInkml(square), "b.json": JSON.stringify({ strokes: fraction }) };

it("prints the LaTeX of standard input, or another format", async () => {
  expect(await inkgraph(["math", "-"], { input: INPUTS["a.inkml"] })).toMatchObject({
    status: 0,
    stdout: `${SQUARE}\n`,
  });
  expect((await inkgraph(["math", "-", "--format", "mathml"], { input: INPUTS["b.json"] })).stdout).toContain(
    "<mfrac>",
  );
});

it("reads a folder past a broken file and other files, and names each line", async () => {
  const { status, stdout, stderr } = await inkgraph([
    "math",
    folderOf({ ...INPUTS, "aa.inkml": "<ink>", "notes.json": "{}" }),
  ]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: `a\t${SQUARE}\nb\t${FRACTION}\n` });
  expect(stderr).toMatch(/^inkgraph: .*aa\.inkml: the XML is broken at line 1.*\n$/);
});

it("writes results beside their inputs without replacing one", async () => {
  const folder = folderOf(INPUTS);
  expect((await inkgraph(["math", folder, "--out", folder])).status).toBe(0);
  expect(JSON.parse(readFileSync(join(folder, "a.json"), "utf8"))).toMatchObject({ version: 1, latex: SQUARE });
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(["a.lg", "a.graph.svg"]));
  expect(readFileSync(join(folder, "b.json"), "utf8")).toBe(INPUTS["b.json"]);
});

it("takes a wrong option for wrong usage", async () => {
  expect((await inkgraph(["math", "-", "--steps", "0"])).status).toBe(2);
});

it("scores a labelled set, and shows its worst case", async () => {
  const folder = folderOf({ ...INPUTS, "labels.tsv": "a\tx ^ 2 + 3 = 7\r\nb\t\\frac{x+1}{3}\r\n" });
  const lines = (await inkgraph(["eval", "math", folder, "--worst", "1"])).stdout.trim().split("\n");
  expect(lines[0]).toBe("b");
  expect(JSON.parse(lines[3])).toMatchObject({ expressions: 2, exact: 50, within_1: 100 });
});

it("names the line of a label that has no input", async () => {
  const { status, stderr } = await inkgraph(["eval", "math", folderOf({ ...INPUTS, "labels.tsv": "a\tx\nc\ty\n" })]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("line 2: there is no input called c")]);
});

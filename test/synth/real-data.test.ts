import { join } from "node:path";
import { expect, test } from "vitest";
import { treeOf } from "../../src/ink/formula.ts";
import { writeLatex } from "../../src/latex/write.ts";
import { parseLabel } from "../../src/synth/hand/line.ts";
import { readContent } from "../../src/synth/set/content.ts";
import { readLines } from "../../src/synth/set/lines.ts";
import { setOptionsSchema } from "../../src/synth/set/options.ts";
import { splitWriters } from "../../training/pen/data/drawings.ts";
import { isAvailable } from "../support.ts";

const data = process.env.INKGRAPH_DATA ?? "";
const hasData = isAvailable(data, "the generator's tests on real data", "set INKGRAPH_DATA");

test.runIf(hasData)("20 writers are held out, and all of their formulas can be written", () => {
  const { training, heldOut } = splitWriters(join(data, "train"));
  const seen = new Set(training.map(({ writer }) => writer));
  expect(heldOut.map(([{ writer }]) => seen.has(writer))).toEqual(Array(20).fill(false));
  for (const expression of heldOut.flat())
    expect(() => parseLabel("math", writeLatex(treeOf(expression)))).not.toThrow();
});

test.runIf(hasData)("nearly all of a real question bank is usable", async () => {
  const lines = await readLines(join(data, "train/questions.jsonl.gz"));
  const { bank = [] } = await readContent(setOptionsSchema.parse({ kind: "exam", out: "unused", lines }), () => {});
  expect(bank.length / lines.length).toBeGreaterThan(0.93);
});

import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { pageSummary } from "../../src/synth/formats/page-summary.ts";
import { writeSet } from "../../src/synth/set/write-set.ts";
import { isAvailable, run } from "../support.ts";
import { jsonIn, linesIn, scratchPaths } from "./support.ts";

const scratch = scratchPaths();
const python = process.env.INKGRAPH_DATASETS_PYTHON;

test("a page's summary has one type for each field", () => {
  const summary = pageSummary({
    version: 1,
    questions: [{ text: '"}', answer: null, box: [0, 1.5, 2, 3], visibility: 1 }],
  });
  expect(summary).toContain('"answer":"","box":[0.0,1.5,2.0,3.0],"visibility":1.0}');
  expect(JSON.parse(summary).questions[0].text).toBe('"}');
});

test.runIf(isAvailable(python, "the test with Hugging Face", "set INKGRAPH_DATASETS_PYTHON to a Python with datasets"))(
  "Hugging Face's loaders find every sample with its label, in its split",
  async () => {
    const [plain, sharded, coco, exam] = [scratch(), scratch(), scratch(), scratch()];
    await writeSet({ kind: "math", out: plain, count: 2, workers: 1 });
    await writeSet({ kind: "math", out: sharded, count: 10, formats: ["shards"], workers: 1 });
    // Two of its splits are empty. And it lacks the archives at first, as a set from an earlier release does.
    const small = { kind: "math", out: coco, count: 2, formats: ["coco", "shards"], workers: 1 };
    await writeSet(small);
    rmSync(join(coco, "data"), { recursive: true });
    expect(await writeSet(small)).toMatchObject({ resumed: 2 });
    await writeSet({ kind: "exam", out: exam, count: 2, split: [1, 1, 0], formats: ["shards"], look: "clean" });

    const sets = [sharded, coco, exam];
    const script = fileURLToPath(new URL("load_with_datasets.py", import.meta.url));
    const jobs = sets.flatMap((set) => ["imagefolder", set, "webdataset", join(set, "shards")]);
    const env = { HF_HOME: scratch(), HF_HUB_OFFLINE: "1" };
    const { status, stdout, stderr } = await run(python, [script, ...jobs, "imagefolder", plain], { env });
    expect(status, stderr).toBe(0);
    const loaded = JSON.parse(stdout);

    const metadataOf = (set) => linesIn(set, "metadata.jsonl").map((line) => JSON.parse(line));
    const labelsIn = (splits, field) =>
      Object.entries(splits).flatMap(([split, rows]) => rows.map((row) => `${split} ${row[field]}`));
    for (const [at, set] of sets.entries()) {
      const expected = metadataOf(set).map(({ split, text }) => `${split} ${text}`);
      expect(labelsIn(loaded[2 * at], "text").sort()).toEqual(expected.sort());
      expect(labelsIn(loaded[2 * at + 1], "txt").sort()).toEqual(expected);
    }
    expect(loaded[6].train.map(({ text }) => text)).toEqual(metadataOf(plain).map(({ text }) => text));

    const [page, [sample]] = [jsonIn(exam, "000000.json"), loaded[5].train];
    expect(loaded[4].train[0].image).toEqual([page.width, page.height]);
    expect(JSON.parse(sample.labels)).toEqual(page);
    expect(sample.json.questions).toMatchObject(page.questions.map(({ text, box }) => ({ text, box })));
  },
);

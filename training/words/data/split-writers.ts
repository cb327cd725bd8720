// Parts a labelled folder by writer into OUT/train and OUT/test: `node split-writers.js FOLDER OUT`.

import { readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { writeFiles } from "../../../src/base/write-files.ts";
import { labelledSamples } from "../../../src/recognition/words/samples.ts";

const ONE_TEST_WRITER_IN = 6;
/** These mark what was crossed out. */
const DELETION = /[<>]/;

const [folder, out] = process.argv.slice(2);
const samples = (await labelledSamples(folder)).filter(({ text }) => !DELETION.test(text));
const writers = [...new Set(samples.map(({ writer }) => writer))].sort();
for (const split of ["train", "test"]) {
  const own = samples.filter(
    ({ writer }) => (writers.indexOf(writer) % ONE_TEST_WRITER_IN === 0) === (split === "test"),
  );
  const labels = own.map(({ path, text, writer }) => `${parse(path).name}\t${text}\t${writer}\n`).join("");
  const pictures = own.map(({ path }): [string, Uint8Array] => [parse(path).base, readFileSync(path)]);
  await writeFiles(join(out, split), [["labels.tsv", labels], ...pictures]);
}

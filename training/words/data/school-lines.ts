// Prints runs of words from a question bank's English, for the pen to write: `node school-lines.js BANK COUNT`.

import { randomFor } from "../../../src/synth/seeds.ts";
import { readLines } from "../../../src/synth/set/lines.ts";

const PLAIN_WORD = /^[\w.,:;'"()%=+/?!$&-]+$/;
/** The scans have few of these. */
const RARE = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789?!%=+/:;&°[]qxzàâäçèéêëîïôöùûüÄÉÖÜ"];

const [bank, count] = process.argv.slice(2);
const random = randomFor("school lines");
const passages: string[][] = (await readLines(bank))
  .filter((line) => line.trim())
  .map((line) => JSON.parse(line))
  .filter(({ lang }) => lang === "en")
  .map(({ stem, solution }) => `${stem} ${solution}`.replaceAll("$", "").split(/\s+/));

for (let printed = 0; printed < Number(count); ) {
  const words = random.pick(passages);
  const start = random.index(words.length);
  const run = words.slice(start, start + 2 + random.index(5));
  if (!run.every((word) => PLAIN_WORD.test(word) && !word.includes("_"))) continue;
  if (random.chance(0.4)) run.push(Array.from({ length: 1 + random.index(4) }, () => random.pick(RARE)).join(""));
  console.log(random.chance(0.06) ? run.join(" ").toUpperCase() : run.join(" "));
  printed++;
}

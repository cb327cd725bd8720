/** Counts the notation prior's trigrams in a folder of samples: `node count-notation.js SAMPLES MODEL`. */
import { createReadStream, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { NOTATION_FILE, runsIn } from "../../../src/recognition/formula/notation-prior.ts";
import { isHeldOut } from "./real-lines.ts";

/** What a sample of each kind counts for. Real lines are few, and the typeset ones have no notation worth learning. */
const WEIGHTS: Record<string, number> = { school: 1, tablet: 1, paper: 1, lines: 4 };
/** Rarer runs are left out, which keeps the file small. */
const LEAST_COUNT = 8;

const [samples, model] = process.argv.slice(2);
if (!model) {
  console.error("Usage: count-notation.js SAMPLES MODEL");
  process.exit(2);
}

const counts = new Map<string, number>();
for (const file of readdirSync(samples)) {
  const weight = WEIGHTS[file.split("-")[0]];
  if (!weight) continue;
  for await (const line of createInterface(createReadStream(join(samples, file)))) {
    const sample = JSON.parse(line);
    if (sample.source && isHeldOut(sample.source.page)) continue;
    for (const run of runsIn(sample).flatMap((runs) => [[], ...runs]))
      counts.set(run.join(" "), (counts.get(run.join(" ")) ?? 0) + weight);
  }
}
const kept = Object.fromEntries([...counts].filter(([, count]) => count >= LEAST_COUNT).sort());
writeFileSync(join(model, NOTATION_FILE), `${JSON.stringify({ version: 1, counts: kept })}\n`);

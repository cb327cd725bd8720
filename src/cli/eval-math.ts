import { Command } from "commander";
import { scoreMath } from "../eval/math.ts";
import { loadMathSet } from "../eval/math-set.ts";
import { wholeNumber, withEngine } from "./engine.ts";
import { type MathFlags, mathEngineOptions, withMathFlags } from "./math.ts";
import { readSet } from "./read-set.ts";

export function evalMathCommand(): Command {
  const command = new Command("math")
    .description("score the mathematics reader; the last line printed is the scores, in percent, as JSON")
    .argument("<set>", "a folder of images or ink, with labels.tsv")
    .option("--worst <n>", "also print the worst readings", wholeNumber(0, 1e6), 0);
  return withMathFlags(command).action(async (folder: string, flags: MathFlags & { worst: number }) => {
    const set = await loadMathSet(folder);
    const results = await withEngine(mathEngineOptions(flags), (engine) =>
      // One at a time, since each one's processor time is reported.
      readSet(set, 1, async ({ path }) => {
        const before = process.cpuUsage();
        const { latex: read, confidence } = (await engine.math(path)).result;
        const { user, system } = process.cpuUsage(before);
        return { read, confidence, milliseconds: (user + system) / 1000 };
      }),
    );
    const readings = set.map((item, at) => ({
      ...item,
      ...(results[at] ?? { read: "", confidence: 0, milliseconds: 0 }),
    }));
    const { scores, cases } = scoreMath(readings);
    for (const { name, truth, read } of cases.slice(0, flags.worst))
      console.log(`${name}\n  label: ${truth}\n  read:  ${read}`);
    console.log(JSON.stringify(scores));
  });
}

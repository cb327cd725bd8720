import { Command } from "commander";
import { messageOf } from "../errors.ts";
import { type MathCase, scoreMath } from "../eval/math.ts";
import { loadMathSet } from "../eval/math-set.ts";
import { wholeNumber, withEngine } from "./engine.ts";
import { type MathFlags, mathEngineOptions, withMathFlags } from "./math.ts";
import { ProgressLine } from "./progress.ts";

export function evalMathCommand(): Command {
  const command = new Command("math")
    .description("score the mathematics reader; the last line printed is the scores, in percent, as JSON")
    .argument("<set>", "a folder of images or ink, with labels.tsv")
    .option("--worst <n>", "also print the worst readings", wholeNumber(0, 1e6), 0);
  return withMathFlags(command).action(async (folder: string, flags: MathFlags & { worst: number }) => {
    const set = await loadMathSet(folder);
    const line = new ProgressLine();
    const readings: MathCase[] = [];
    await withEngine(mathEngineOptions(flags), async (engine) => {
      for (const { name, path, truth } of set) {
        line.update(`[${readings.length + 1}/${set.length}] ${path}`);
        const before = process.cpuUsage();
        const reading = await engine.math(path).catch((error) => {
          line.say(`inkgraph: ${path}: ${messageOf(error)}`);
          process.exitCode = 1;
        });
        const { user, system } = process.cpuUsage(before);
        const { latex = "", confidence = 0 } = reading?.result ?? {};
        readings.push({ name, truth, read: latex, confidence, milliseconds: (user + system) / 1000 });
      }
    });
    line.clear();
    const { scores, cases } = scoreMath(readings);
    for (const { name, truth, read } of cases.slice(0, flags.worst))
      console.log(`${name}\n  label: ${truth}\n  read:  ${read}`);
    console.log(JSON.stringify(scores));
  });
}

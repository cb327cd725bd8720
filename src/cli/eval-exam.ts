import { Command } from "commander";
import { scoreExams } from "../eval/exam.ts";
import { loadExamSet } from "../eval/exam-set.ts";
import { type EngineFlags, inputsAtOnce, wholeNumber, withEngine, withEngineFlags } from "./engine.ts";
import { readSet } from "./read-set.ts";
import { visionFrom, withVisionFlags } from "./vision.ts";

export function evalExamCommand(): Command {
  const command = new Command("exam")
    .description("score the exam reader; the last line printed is the scores, in percent, as JSON")
    .argument("<set>", "a folder of pages, each with its labels in NAME.json")
    .option("--pipeline <file>", "run this pipeline in place of the built-in one")
    .option("--worst <n>", "also print the worst questions", wholeNumber(0, 1e6), 0);
  return withVisionFlags(withEngineFlags(command)).action(
    async (folder: string, flags: EngineFlags & { worst: number; pipeline?: string }) => {
      const set = await loadExamSet(folder);
      const options = { ...flags, vision: visionFrom(command), pipelines: { exam: flags.pipeline } };
      const results = await withEngine(options, (engine) =>
        readSet(set, inputsAtOnce(flags).exam, async ({ path }) => (await engine.exam(path)).result),
      );
      const pages = set.map((page, at) => ({ ...page, reads: results[at]?.questions ?? [] }));
      const { scores, cases } = scoreExams(pages);
      for (const { name, truth, read } of cases.slice(0, flags.worst)) {
        console.log(`${name}\n  label: ${JSON.stringify(truth)}\n  read:  ${JSON.stringify(read)}`);
      }
      console.log(JSON.stringify(scores));
    },
  );
}

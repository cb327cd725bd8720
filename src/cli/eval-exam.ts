import { Command } from "commander";
import { messageOf } from "../errors.ts";
import { type ExamPage, scoreExams } from "../eval/exam.ts";
import { loadExamSet } from "../eval/exam-set.ts";
import { type EngineFlags, wholeNumber, withEngine, withEngineFlags } from "./engine.ts";
import { ProgressLine } from "./progress.ts";

export function evalExamCommand(): Command {
  const command = new Command("exam")
    .description("score the exam reader; the last line printed is the scores, in percent, as JSON")
    .argument("<set>", "a folder of pages, each with its labels in NAME.json")
    .option("--worst <n>", "also print the worst questions", wholeNumber(0, 1e6), 0);
  return withEngineFlags(command).action(async (folder: string, flags: EngineFlags & { worst: number }) => {
    const set = await loadExamSet(folder);
    const line = new ProgressLine();
    const pages: ExamPage[] = [];
    await withEngine(flags, async (engine) => {
      for (const { name, path, truths } of set) {
        line.update(`[${pages.length + 1}/${set.length}] ${path}`);
        const reading = await engine.exam(path).catch((error) => {
          line.say(`inkgraph: ${path}: ${messageOf(error)}`);
          process.exitCode = 1;
        });
        pages.push({ name, truths, reads: reading?.result.questions ?? [] });
      }
    });
    line.clear();
    const { scores, cases } = scoreExams(pages);
    for (const { name, truth, read } of cases.slice(0, flags.worst)) {
      console.log(`${name}\n  label: ${JSON.stringify(truth)}\n  read:  ${JSON.stringify(read)}`);
    }
    console.log(JSON.stringify(scores));
  });
}

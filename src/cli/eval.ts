import { Command } from "commander";
import { evalExamCommand } from "./eval-exam.ts";
import { evalMathCommand } from "./eval-math.ts";
import { evalWordsCommand } from "./eval-words.ts";

export function evalCommand(): Command {
  return new Command("eval")
    .description("score the readers on a labelled set")
    .addCommand(evalExamCommand())
    .addCommand(evalMathCommand())
    .addCommand(evalWordsCommand());
}

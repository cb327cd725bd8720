import { Command } from "commander";
import { evalExamCommand } from "./eval-exam.ts";

export function evalCommand(): Command {
  return new Command("eval").description("score the readers on a labelled set").addCommand(evalExamCommand());
}

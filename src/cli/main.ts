import { Command, CommanderError } from "commander";
import { messageOf } from "../errors.ts";
import { manifest } from "../package-files.ts";
import { evalCommand } from "./eval.ts";
import { examCommand } from "./exam.ts";
import { mathCommand } from "./math.ts";
import { replayCommand } from "./replay.ts";
import { serveCommand, workerCommand } from "./serve.ts";
import { synthCommand } from "./synth.ts";

const USAGE_ERROR = 2;

const program = new Command("inkgraph")
  .description(manifest.description)
  .version(manifest.version)
  .addCommand(examCommand())
  .addCommand(mathCommand())
  .addCommand(synthCommand())
  .addCommand(replayCommand())
  .addCommand(evalCommand())
  .addCommand(serveCommand())
  .addCommand(workerCommand());

function throwInsteadOfExiting(command: Command): void {
  command.exitOverride();
  command.commands.forEach(throwInsteadOfExiting);
}

// A reader that has had enough, such as `head`, is no error. Later writes are dropped.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  throwInsteadOfExiting(program);
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : USAGE_ERROR;
  } else {
    console.error(`inkgraph: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}

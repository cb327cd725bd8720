import { setFlagsFromString } from "node:v8";
import { Command, CommanderError } from "commander";
import { messageOf } from "../base/errors.ts";
import { manifest } from "../base/package-files.ts";

const USAGE_ERROR = 2;

// Left to itself, V8 spends a seventh of a batch's processor time on optimising functions that seldom run.
// Later versions do not know the flag, and say so.
if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=1000000");

/** Only the one that is named is loaded, so that it starts sooner. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  exam: async () => (await import("./exam.ts")).examCommand(),
  class: async () => (await import("./class.ts")).classCommand(),
  math: async () => (await import("./math.ts")).mathCommand(),
  words: async () => (await import("./words.ts")).wordsCommand(),
  find: async () => (await import("./find.ts")).findCommand(),
  synth: async () => (await import("./synth.ts")).synthCommand(),
  models: async () => (await import("./models.ts")).modelsCommand(),
  replay: async () => (await import("./replay.ts")).replayCommand(),
  eval: async () => (await import("./eval.ts")).evalCommand(),
  serve: async () => (await import("./serve.ts")).serveCommand(),
  worker: async () => (await import("./serve.ts")).workerCommand(),
};

const program = new Command("inkgraph").description(manifest.description).version(manifest.version);
const named = process.argv[2];
for (const load of Object.hasOwn(COMMANDS, named) ? [COMMANDS[named]] : Object.values(COMMANDS))
  program.addCommand(await load());

function throwInsteadOfExiting(command: Command): void {
  command.exitOverride();
  command.commands.forEach(throwInsteadOfExiting);
}

let hasLostOutput = false;
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that has had enough, such as `head`, is no error. Later writes are dropped.
  if (error.code === "EPIPE" || hasLostOutput) return;
  hasLostOutput = true;
  console.error(`inkgraph: standard output cannot be written (${messageOf(error)})`);
  process.exitCode = 1;
});
// Messages that nobody can read are no reason to give up the work.
process.stderr.on("error", () => {});

try {
  throwInsteadOfExiting(program);
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    if (error.exitCode !== 0) process.exitCode = USAGE_ERROR;
  } else {
    console.error(`inkgraph: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}

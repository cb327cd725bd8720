import { basename, dirname } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { messageOf } from "../base/errors.ts";
import { writeFiles } from "../base/write-files.ts";
import type { Inkgraph } from "../engine/inkgraph.ts";
import { readStream } from "../input/bytes.ts";
import { isMeantAsWriting } from "../input/format.ts";
import { LANGUAGES } from "../synth/content/questions.ts";
import { adjusted, blendStyles, type Controls, controlsSchema, inventStyle, type Style } from "../synth/hand/style.ts";
import { PENS } from "../synth/render/inks.ts";
import { PAPERS } from "../synth/render/paper.ts";
import { readLines } from "../synth/set/lines.ts";
import { FORMATS, LOOKS, MAX_COUNT, MAX_STEPS } from "../synth/set/options.ts";
import type { SetOptions } from "../synth/set/write-set.ts";
import { wholeNumber, withEngine } from "./engine.ts";
import { listInputs } from "./inputs.ts";
import { ProgressLine } from "./progress.ts";

interface SetFlags extends Omit<SetOptions, "kind" | "style"> {
  from?: string;
  style?: string[];
  quiet?: boolean;
}

interface StyleFlags extends Partial<Controls> {
  out: string;
  seed?: number;
  blend?: string[];
  share?: number;
}

const CONTROLS: Record<keyof Controls, string> = {
  slant: "degrees of lean to the right (default: 0)",
  size: "the size of the writing, where 1 is digits 40 pixels high (default: 1)",
  spacing: "a factor on the gaps between symbols (default: 1)",
  neatness: "from 0, a scrawl, to 1 (default: 0.5)",
  width: "from -3 to 3: narrower or wider shapes than the writer's own (default: 0)",
  roundness: "from -3 to 3: more angular or rounder shapes (default: 0)",
  joining: "from 0, print, to 1, cursive (default: each writer's own way)",
};

function numberFrom(least: number, most: number): (text: string) => number {
  return (text) => {
    if (text.trim() && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a number from ${least} to ${most}.`);
  };
}

function shares(text: string): number[] {
  if (/^\d+,\d+,\d+$/.test(text) && /[1-9]/.test(text)) return text.split(",").map(Number);
  throw new InvalidArgumentError("Expected three whole numbers, such as 80,10,10.");
}

function withHandFlags(command: Command): Command {
  command.option(
    "--seed <n>",
    "the same seed gives the same bytes (default: 0)",
    wholeNumber(0, Number.MAX_SAFE_INTEGER),
  );
  for (const [name, schema] of Object.entries(controlsSchema.shape)) {
    const { minValue, maxValue } = "unwrap" in schema ? schema.unwrap() : schema;
    command.option(`--${name} <n>`, CONTROLS[name as keyof Controls], numberFrom(minValue ?? 0, maxValue ?? 0));
  }
  return command;
}

async function styleIn(paths: string[], engine: Inkgraph): Promise<Style> {
  const inputs = await listInputs(paths, isMeantAsWriting);
  return engine.synth.style(await Promise.all(inputs.map(({ load }) => load())));
}

function setCommand(kind: SetOptions["kind"], description: string, from: string): Command {
  const command = new Command(kind)
    .description(description)
    .requiredOption("-o, --out <dir>", "the folder to write; an unfinished run in it is resumed")
    .option("-n, --count <n>", "how many to write", wholeNumber(1, MAX_COUNT))
    .option("--from <file>", `${from}, or - for standard input; without it the content is made up`)
    .option("--style <file...>", "samples of one hand (InkML, stroke JSON or images), or a saved style")
    .addOption(
      new Option("--writers <n>", "how many writers to invent (default: 1000)")
        .argParser(wholeNumber(1, MAX_COUNT))
        .conflicts("style"),
    )
    .option("--split <shares>", "the writers for training, validation and testing (default: 80,10,10)", shares)
    .addOption(new Option("--look <name>", `default: ${kind === "exam" ? "photo" : "clean"}`).choices(LOOKS))
    .addOption(new Option("--pen <name>", "the pen to write with").choices(PENS))
    .addOption(
      new Option("--formats <name...>", "formats to write as well").choices(
        kind === "exam" ? ["coco", "shards"] : FORMATS,
      ),
    )
    .option(
      "--steps <n>",
      "the pen's steps for a symbol: fewer are faster, more are smoother",
      wholeNumber(1, MAX_STEPS),
    )
    .option("--workers <n>", "threads (default: one a core, up to 4)", wholeNumber(1, 64))
    .option("-q, --quiet", "show no progress");
  return withHandFlags(command).action((flags: SetFlags) =>
    withEngine({ workers: 1 }, (engine) => runSet(kind, flags, engine)),
  );
}

async function runSet(kind: SetOptions["kind"], { from, style, quiet, ...options }: SetFlags, engine: Inkgraph) {
  const progress = new ProgressLine(quiet);
  const source = from === "-" ? await readStream(process.stdin) : from;
  const lines =
    source === undefined
      ? undefined
      : await readLines(source).catch((error) => {
          throw new Error(`${from}: ${messageOf(error)}`);
        });
  const { count, resumed, redrawn, problems, tally } = await engine.synth.set({
    ...options,
    kind,
    lines,
    style: style && (await styleIn(style, engine)),
    onProgress: (done, total) => progress.update(`${done} of ${total}`),
    onProblem: ({ line, message }) => progress.say(`${from}: line ${line}: ${message}`),
  });
  const notes = [
    resumed > 0 && `${resumed} were there already`,
    redrawn > 0 && `symbols that failed their check and were drawn again: ${redrawn}`,
    problems.length > 0 && `lines left out: ${problems.length}`,
    tally && `paintings that failed the read-back: ${tally.dropped}; words drawn by the pen: ${tally.drawn}`,
  ];
  if (!quiet)
    progress.say(
      [`${options.out} holds ${count} ${kind === "exam" ? "pages" : "samples"}`, ...notes].filter(Boolean).join("; "),
    );
  // Pages draw on a bank at random, so a question that is passed over leaves nothing undone.
  if (problems.length > 0 && kind !== "exam") process.exitCode = 1;
}

function styleCommand(): Command {
  const command = new Command("style")
    .description("save a hand to a file: taken from samples, or invented from the seed")
    .argument("[sample...]", "InkML, stroke JSON or images by one writer, or a saved style")
    .requiredOption("-o, --out <file>", "the file to write")
    .option("--blend <file...>", "a second hand to blend with")
    .option("--share <n>", "how much of the blend is the second hand (default: 0.5)", numberFrom(0, 1));
  return withHandFlags(command).action((samples: string[], flags: StyleFlags) =>
    withEngine({ workers: 1 }, async (engine) => {
      const first = samples.length > 0 ? await styleIn(samples, engine) : inventStyle(flags.seed ?? 0);
      const style = flags.blend ? blendStyles(first, await styleIn(flags.blend, engine), flags.share) : first;
      await writeFiles(dirname(flags.out), [[basename(flags.out), `${JSON.stringify(adjusted(style, flags))}\n`]]);
    }),
  );
}

export function synthCommand(): Command {
  const paper = () => new Option("--paper <name>", "the paper to write on").choices(PAPERS);
  const exam = setCommand("exam", "make exam pages, written over and photographed", "a question bank")
    .addOption(new Option("--language <name>", "default: both").choices(LANGUAGES))
    .option("--columns <n>", "columns on a page (default: mixed)", wholeNumber(1, 3))
    .option("--occlusion <n>", "the share of pages with sticky notes or smears (default: 0.3)", numberFrom(0, 1))
    .option("--figures <dir>", "a folder of pictures to print as figures");
  const text = setCommand(
    "text",
    "write lines of Latin or Chinese text by hand; with images for --style, paint them",
    "the lines to write",
  )
    .addOption(paper())
    .addOption(new Option("--language <name>", "of made-up lines (default: en)").choices(LANGUAGES))
    .option("--brush <dir>", "a brush of your own, such as one adapted to a class")
    .option("--preview", "paint at half the size, with no read-back: faster and rougher");
  return new Command("synth")
    .description("make a labelled synthetic set")
    .addCommand(setCommand("math", "write formulas by hand", "a LaTeX formula a line").addOption(paper()))
    .addCommand(text)
    .addCommand(exam)
    .addCommand(styleCommand());
}

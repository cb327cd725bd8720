import { messageOf } from "../base/errors.ts";
import { checkWritable, type FileContents, writeFiles } from "../base/write-files.ts";
import type { Progress } from "../pipeline/run.ts";
import { startedAhead } from "./ahead.ts";
import type { NamedInput } from "./inputs.ts";
import { ProgressLine } from "./progress.ts";

/** What one input came to. */
export interface Outcome {
  /** For standard output, where there is no `--out`. */
  printed: string;
  /** For the `--out` folder, with the JSON last. */
  files(): FileContents;
  warnings: readonly string[];
}

export interface BatchOptions {
  out?: string;
  quiet?: boolean;
}

type Reader<Loaded> = (
  input: Loaded,
  job: NamedInput<Loaded>,
  onProgress: (progress: Progress) => void,
) => Promise<Outcome>;

/** Reads a few inputs at once, and gives their results in turn. One that fails sets the exit status, and the rest go on. */
export async function runBatch<Loaded>(
  inputs: NamedInput<Loaded>[],
  options: BatchOptions & { atOnce: number },
  read: Reader<Loaded>,
): Promise<void> {
  const { out, quiet, atOnce } = options;
  if (out !== undefined) await checkWritable(out);
  const line = new ProgressLine(quiet);
  let shown: NamedInput<Loaded> | undefined;
  const outcomes = startedAhead(inputs, atOnce, async (input, index) => {
    const prefix = `${inputs.length > 1 ? `[${index + 1}/${inputs.length}] ` : ""}${input.label}`;
    return read(await input.load(), input, ({ done, page, pages }) => {
      if (input !== shown) return;
      line.update(`${prefix}: ${Math.round(100 * done)}%${page && pages > 1 ? `, page ${page} of ${pages}` : ""}`);
    });
  });
  for (const [input, outcome] of outcomes) {
    shown = input;
    try {
      const { printed, files, warnings } = await outcome;
      line.clear();
      if (out === undefined) process.stdout.write(printed);
      else await writeFiles(out, files());
      for (const warning of warnings) line.say(`inkgraph: ${input.label}: warning: ${warning}`);
      if (out !== undefined && input.isRenamed)
        line.say(`inkgraph: ${input.label}: its name is taken, so its results are called ${input.name}`);
    } catch (error) {
      line.say(`inkgraph: ${input.label}: ${messageOf(error)}`);
      process.exitCode = 1;
    }
  }
}

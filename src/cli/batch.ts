import { messageOf } from "../errors.ts";
import type { Input } from "../input/bytes.ts";
import type { Progress } from "../pipeline/run.ts";
import { type FileContents, writeFiles } from "../write-files.ts";
import type { NamedInput } from "./inputs.ts";
import { ProgressLine } from "./progress.ts";

/** What one input came to. */
export interface Outcome {
  /** For standard output, where there is no `--out`. */
  printed: string;
  /** For the `--out` folder, with the JSON last. */
  files: FileContents;
  warnings: readonly string[];
}

export interface BatchOptions {
  out?: string;
  quiet?: boolean;
}

type Reader = (input: Input, job: NamedInput, onProgress: (progress: Progress) => void) => Promise<Outcome>;

/** Reads the inputs in turn. One that fails is reported and sets the exit status, and the rest go on. */
export async function runBatch(inputs: NamedInput[], { out, quiet }: BatchOptions, read: Reader): Promise<void> {
  const line = new ProgressLine(quiet);
  for (const [index, input] of inputs.entries()) {
    const prefix = `${inputs.length > 1 ? `[${index + 1}/${inputs.length}] ` : ""}${input.label}`;
    const onProgress = ({ done, page, pages }: Progress) =>
      line.update(`${prefix}: ${Math.round(100 * done)}%${page && pages > 1 ? `, page ${page} of ${pages}` : ""}`);
    try {
      line.update(prefix);
      const { printed, files, warnings } = await read(await input.load(), input, onProgress);
      line.clear();
      if (out === undefined) process.stdout.write(printed);
      else await writeFiles(out, files);
      for (const warning of warnings) line.say(`inkgraph: ${input.label}: warning: ${warning}`);
      if (out !== undefined && input.isRenamed)
        line.say(`inkgraph: ${input.label}: its name is taken, so its results are called ${input.name}`);
    } catch (error) {
      line.say(`inkgraph: ${input.label}: ${messageOf(error)}`);
      process.exitCode = 1;
    }
  }
}

import { Command } from "commander";
import { isMeantAsPage } from "../input/format.ts";
import type { WordsOptions } from "../recognition/words/words-reader.ts";
import { type BatchOptions, runBatch } from "./batch.ts";
import { type EngineFlags, inputsAtOnce, withEngine, withEngineFlags } from "./engine.ts";
import { listInputs } from "./inputs.ts";

export interface WordsFlags extends EngineFlags {
  reader?: string;
  wordList?: string;
}

/** Adds the flags that choose how handwritten words are read. */
export function withWordsFlags(command: Command): Command {
  return command
    .option("--reader <dir>", "a reader of handwritten words of your own, such as one adapted to a class")
    .option("--word-list <dir>", "pictures with a labels.tsv, which teach a closed list of answers");
}

export const wordsOptions = ({ reader, wordList }: WordsFlags): WordsOptions => ({ reader, list: wordList });

export function wordsCommand(): Command {
  const command = new Command("words")
    .description("turn pictures of handwritten Latin words or lines into text")
    .argument("<input...>", "files, folders, or - for standard input")
    .option("-o, --out <dir>", "write NAME.txt and NAME.json here")
    .option("--json", "print JSON, one line an input, in place of text")
    .option("-q, --quiet", "show no progress");
  return withWordsFlags(withEngineFlags(command)).action(
    async (paths: string[], flags: BatchOptions & WordsFlags & { json?: boolean }) => {
      const inputs = await listInputs(paths, isMeantAsPage, flags.out);
      await withEngine({ ...flags, words: wordsOptions(flags) }, (engine) =>
        runBatch(inputs, { ...flags, atOnce: inputsAtOnce(flags).math }, async (input, { name }) => {
          const result = await engine.words(input);
          const json = `${JSON.stringify(result)}\n`;
          const text = inputs.length > 1 ? `${name}\t${result.text.replaceAll("\n", " ")}` : result.text;
          return {
            printed: flags.json ? json : `${text}\n`,
            files: () => [
              [`${name}.txt`, `${result.text}\n`],
              [`${name}.json`, json],
            ],
            warnings: result.warnings,
          };
        }),
      );
    },
  );
}

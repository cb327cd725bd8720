import { parse } from "node:path";
import { Command } from "commander";
import { maxBy } from "../base/stats.ts";
import { scoreWords } from "../eval/words.ts";
import { labelledSamples } from "../recognition/words/samples.ts";
import { inputsAtOnce, wholeNumber, withEngine, withEngineFlags } from "./engine.ts";
import { readSet } from "./read-set.ts";
import { type WordsFlags, withWordsFlags, wordsOptions } from "./words.ts";

export function evalWordsCommand(): Command {
  const command = new Command("words")
    .description("score the reader of words; the last line printed is the scores, in percent, as JSON")
    .argument("<set>", "a folder of words or lines, with labels.tsv")
    .option("--worst <n>", "also print the worst readings", wholeNumber(0, 1e6), 0);
  return withWordsFlags(withEngineFlags(command)).action(
    async (folder: string, flags: WordsFlags & { worst: number }) => {
      const set = await labelledSamples(folder);
      const results = await withEngine({ ...flags, words: wordsOptions(flags) }, (engine) =>
        readSet(set, inputsAtOnce(flags).math, ({ path }) => engine.words(path)),
      );
      // A crop may show some of its neighbours, which its label leaves out.
      const longest = (at: number) =>
        maxBy(results[at]?.lines ?? [], ({ text, confidence }) => text.length * confidence);
      const { scores, cases } = scoreWords(
        set.map(({ path, text }, at) => ({ name: parse(path).name, truth: text, read: longest(at)?.text ?? "" })),
      );
      for (const { name, truth, read } of cases.slice(0, flags.worst))
        console.log(`${name}\n  label: ${truth}\n  read:  ${read}`);
      console.log(JSON.stringify(scores));
    },
  );
}

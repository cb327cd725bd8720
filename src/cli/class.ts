import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { Command } from "commander";
import { messageOf } from "../base/errors.ts";
import { writeFiles } from "../base/write-files.ts";
import type { PupilPaper } from "../export/class-result.ts";
import type { ClassResult } from "../export/class-schema.ts";
import { parseKey } from "../input/answer-key.ts";
import { readInput } from "../input/bytes.ts";
import { runBatch } from "./batch.ts";
import { listPapers } from "./class-papers.ts";
import { type EngineFlags, inputsAtOnce, wholeNumber, withEngine, withEngineFlags } from "./engine.ts";
import { filesOf } from "./exam.ts";
import { ProgressLine } from "./progress.ts";
import { type WordsFlags, withWordsFlags, wordsOptions } from "./words.ts";

interface Flags extends EngineFlags, WordsFlags {
  out: string;
  key?: string;
  pagesPerPaper?: number;
  quiet?: boolean;
}

export function classCommand(): Command {
  const command = new Command("class")
    .description("read a class's copies of one paper into a table of answers and marks")
    .argument("<input...>", "each file is one pupil's paper; in a folder, so is each file or subfolder")
    .requiredOption("-o, --out <dir>", "write each paper's results, class.csv and class.json here")
    .option("--key <file>", "rows of a question's number and its answer; also writes each NAME.mistakes.docx")
    .option("--pages-per-paper <n>", "cut each long scan into papers of so many pages", wholeNumber(1, 500))
    .option("-q, --quiet", "show no progress");
  return withWordsFlags(withEngineFlags(command)).action(async (paths: string[], flags: Flags) => {
    const line = new ProgressLine(flags.quiet);
    // A bad key should fail before the long reading, and not after it.
    const key = flags.key === undefined ? undefined : await readKey(flags.key);
    const { inputs, problems } = await listPapers(paths, flags.pagesPerPaper, flags.key);
    const read = new Map<string, PupilPaper>();
    await withEngine({ ...flags, words: wordsOptions(flags) }, (engine) =>
      runBatch(
        inputs,
        { ...flags, atOnce: inputsAtOnce(flags).exam },
        async ({ files, pages }, { name }, onProgress) => {
          const reading = await engine.exam(files, { name, pages, onProgress });
          read.set(name, { name, result: reading.result });
          return { printed: "", files: () => filesOf(name, reading), warnings: reading.result.warnings };
        },
      ),
    );
    const papers = inputs.flatMap(({ name }) => read.get(name) ?? []);
    const [{ classResult }, { classTable }] = await Promise.all([
      import("../export/class-result.ts"),
      import("../export/class-table.ts"),
    ]);
    const result = classResult(papers, key?.entries);
    result.warnings.unshift(...problems, ...(key?.problems ?? []));
    if (key) await writeMistakes(result, papers, flags.out);
    await writeFiles(flags.out, [
      ["class.json", `${JSON.stringify(result, null, 2)}\n`],
      ["class.csv", classTable(result)],
    ]);
    for (const warning of result.warnings) line.say(`inkgraph: warning: ${warning}`);
    process.stdout.write(summaryOf(result));
  });
}

async function readKey(path: string): Promise<ReturnType<typeof parseKey>> {
  try {
    return parseKey(await readInput(path));
  } catch (cause) {
    throw new Error(`${path}: ${messageOf(cause)}`, { cause });
  }
}

async function writeMistakes(result: ClassResult, papers: PupilPaper[], out: string): Promise<void> {
  const [{ classFigures, mistakesOf }, { examWord }] = await Promise.all([
    import("../export/mistakes.ts"),
    import("../export/word/paper.ts"),
  ]);
  const figures = classFigures(result, papers);
  const pictures = new Map<string, Uint8Array>();
  for (const file of figures.flat()) pictures.set(file, await readFile(join(out, file)));
  for (const pupil of result.pupils)
    await writeFiles(out, [
      [`${pupil.name}.mistakes.docx`, await examWord(mistakesOf(result, pupil, figures), pictures)],
    ]);
}

function summaryOf({ questions, pupils }: ClassResult): string {
  const rows = questions.map(({ number, successRate }, at) => {
    const doubtful = pupils.filter(({ answers }) => answers[at].needsReview).length;
    return `${number}\t${successRate === null ? "-" : `${Math.round(100 * successRate)}%`}\t${doubtful}\n`;
  });
  return `question\tright\tto review\n${rows.join("")}`;
}

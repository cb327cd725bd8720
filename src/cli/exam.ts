import { Command, InvalidArgumentError } from "commander";
import { messageOf } from "../base/errors.ts";
import type { FileContents } from "../base/write-files.ts";
import type { ExamReading } from "../engine/read-exam.ts";
import { examMarkdown } from "../export/markdown/paper.ts";
import { escapeText } from "../export/markdown/spans.ts";
import { paperOf } from "../export/paper.ts";
import type { Input } from "../input/bytes.ts";
import { isMeantAsPage } from "../input/format.ts";
import { parsePageRanges } from "../input/page-ranges.ts";
import { type BatchOptions, runBatch } from "./batch.ts";
import { inputsAtOnce, withEngine, withEngineFlags } from "./engine.ts";
import { joined, listInputs, type NamedInput } from "./inputs.ts";
import { visionFrom, withVisionFlags } from "./vision.ts";
import { type WordsFlags, withWordsFlags, wordsOptions } from "./words.ts";

interface Flags extends BatchOptions, WordsFlags {
  json?: boolean;
  overlay?: boolean;
  cleaned?: boolean;
  pipeline?: string;
  join?: boolean;
  pages?: string;
  docx?: boolean;
}

function pageRanges(text: string): string {
  try {
    parsePageRanges(text);
    return text;
  } catch (error) {
    throw new InvalidArgumentError(`${messageOf(error)}.`);
  }
}

/** The JSON comes last, since it shows that the rest is there. */
export function filesOf(name: string, { result, markdown, auditLog, pictures, docx }: ExamReading): FileContents {
  return [
    ...pictures,
    ...(docx ? new Map([[`${name}.docx`, docx]]) : []),
    [`${name}.audit.jsonl`, auditLog],
    [`${name}.md`, markdown],
    [`${name}.json`, `${JSON.stringify(result, null, 2)}\n`],
  ];
}

export function examCommand(): Command {
  const command = new Command("exam")
    .description("turn exam photos, scans or PDFs into question-level Markdown")
    .argument("<input...>", "files, folders, or - for standard input")
    .option("-o, --out <dir>", "write NAME.md, NAME.json, NAME.audit.jsonl and the figure crops here")
    .option("--json", "print JSON, one line an input, in place of Markdown")
    .option("--join", "read all inputs as the pages of one paper, in the natural order of their names")
    .option("--pages <list>", "read only these pages, such as 1-3,7", pageRanges)
    .option("--docx", "also write NAME.docx (needs --out)")
    .option("--overlay", "also write a picture of each page with what was found on it (needs --out)")
    .option("--cleaned", "also write each page flattened and without its handwriting (needs --out)")
    .option("--pipeline <file>", "run this pipeline in place of the built-in one")
    .option("-q, --quiet", "show no progress");
  return withVisionFlags(withWordsFlags(withEngineFlags(command))).action(async (paths: string[], flags: Flags) => {
    if ((flags.overlay || flags.cleaned || flags.docx) && flags.out === undefined)
      command.error("error: --overlay, --cleaned and --docx need --out, to have somewhere to write");
    const vision = visionFrom(command);
    const listed = await listInputs(paths, isMeantAsPage);
    const inputs: NamedInput<Input | Input[]>[] = flags.join ? [joined(listed)] : listed;
    const options = { ...flags, vision, words: wordsOptions(flags), pipelines: { exam: flags.pipeline } };
    await withEngine(options, (engine) =>
      runBatch(inputs, { ...flags, atOnce: inputsAtOnce(flags).exam }, async (input, { name, label }, onProgress) => {
        const reading = await engine.exam(input, {
          name,
          overlay: flags.overlay,
          cleaned: flags.cleaned,
          pages: flags.pages,
          docx: flags.docx,
          onProgress,
        });
        const { result, document } = reading;
        const withoutLinks = examMarkdown(paperOf(document, new Map()), () => undefined);
        const page = inputs.length > 1 ? `# ${escapeText(label)}\n\n${withoutLinks}\n` : withoutLinks;
        return {
          printed: flags.json ? `${JSON.stringify(result)}\n` : page,
          files: () => filesOf(name, reading),
          warnings: result.warnings,
        };
      }),
    );
  });
}

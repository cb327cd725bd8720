import { Command } from "commander";
import { examMarkdown } from "../export/markdown/paper.ts";
import { escapeText } from "../export/markdown/spans.ts";
import { paperOf } from "../export/paper.ts";
import { isMeantAsPage } from "../input/format.ts";
import { type BatchOptions, runBatch } from "./batch.ts";
import { inputsAtOnce, withEngine, withEngineFlags } from "./engine.ts";
import { listInputs } from "./inputs.ts";
import { visionFrom, withVisionFlags } from "./vision.ts";
import { type WordsFlags, withWordsFlags, wordsOptions } from "./words.ts";

interface Flags extends BatchOptions, WordsFlags {
  json?: boolean;
  overlay?: boolean;
  cleaned?: boolean;
  pipeline?: string;
}

export function examCommand(): Command {
  const command = new Command("exam")
    .description("turn exam photos, scans or PDFs into question-level Markdown")
    .argument("<input...>", "files, folders, or - for standard input")
    .option("-o, --out <dir>", "write NAME.md, NAME.json, NAME.audit.jsonl and the figure crops here")
    .option("--json", "print JSON, one line an input, in place of Markdown")
    .option("--overlay", "also write a picture of each page with what was found on it (needs --out)")
    .option("--cleaned", "also write each page flattened and without its handwriting (needs --out)")
    .option("--pipeline <file>", "run this pipeline in place of the built-in one")
    .option("-q, --quiet", "show no progress");
  return withVisionFlags(withWordsFlags(withEngineFlags(command))).action(async (paths: string[], flags: Flags) => {
    if ((flags.overlay || flags.cleaned) && flags.out === undefined)
      command.error("error: --overlay and --cleaned need --out, to have somewhere to write");
    const vision = visionFrom(command);
    const inputs = await listInputs(paths, isMeantAsPage);
    const options = { ...flags, vision, words: wordsOptions(flags), pipelines: { exam: flags.pipeline } };
    await withEngine(options, (engine) =>
      runBatch(inputs, { ...flags, atOnce: inputsAtOnce(flags).exam }, async (input, { name, label }, onProgress) => {
        const { result, markdown, auditLog, pictures, document } = await engine.exam(input, {
          name,
          overlay: flags.overlay,
          cleaned: flags.cleaned,
          onProgress,
        });
        const withoutLinks = examMarkdown(paperOf(document, new Map()), () => undefined);
        const page = inputs.length > 1 ? `# ${escapeText(label)}\n\n${withoutLinks}\n` : withoutLinks;
        return {
          printed: flags.json ? `${JSON.stringify(result)}\n` : page,
          files: () => [
            ...pictures,
            [`${name}.audit.jsonl`, auditLog],
            [`${name}.md`, markdown],
            [`${name}.json`, `${JSON.stringify(result, null, 2)}\n`],
          ],
          warnings: result.warnings,
        };
      }),
    );
  });
}

import { Command } from "commander";
import { replayAudit } from "../export/audit-log.ts";
import { examMarkdown } from "../export/markdown/paper.ts";
import { paperOfResult } from "../export/paper.ts";
import { readInput } from "../input/bytes.ts";

export function replayCommand(): Command {
  return new Command("replay")
    .description("build an exam's result anew from its audit log")
    .argument("<log>", "a NAME.audit.jsonl")
    .option("--json", "print JSON in place of Markdown")
    .action(async (path: string, flags: { json?: boolean }) => {
      const result = replayAudit(new TextDecoder().decode(await readInput(path)));
      process.stdout.write(flags.json ? `${JSON.stringify(result, null, 2)}\n` : examMarkdown(paperOfResult(result)));
    });
}

import { join } from "node:path";
import { examMarkdown } from "../../document/exam-markdown.ts";
import { correctedExam } from "./corrections.ts";
import type { JobFile } from "./job-file.ts";

/** An entry of a zip: its name, and its content or the path of that. */
export type Entry = { name: string } & ({ content: string | Uint8Array } | { path: string });

/** A finished file's results, named as the command line names them. A failed one gives `NAME.error.json`. */
export async function entriesOf(file: JobFile): Promise<Entry[]> {
  const { stem, resultFolder } = file;
  const stored = (part: string, name = part): Entry => ({ name, path: join(resultFolder, part) });
  const parts = await file.parts();
  if (parts.includes("error.json")) return [stored("error.json", `${stem}.error.json`)];
  const pictures = parts.filter((part) => /\.(png|svg|lg)$/.test(part)).map((part) => stored(part));
  if (file.job.kind === "math") return [stored("result.json", `${stem}.json`), ...pictures];
  const { result, auditLog } = await correctedExam(file);
  return [
    { name: `${stem}.md`, content: examMarkdown(result) },
    { name: `${stem}.json`, content: `${JSON.stringify(result, null, 2)}\n` },
    { name: `${stem}.audit.jsonl`, content: auditLog },
    ...pictures,
  ];
}

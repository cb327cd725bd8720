import { join } from "node:path";
import { uniqueNames } from "../../base/unique-names.ts";
import { examMarkdown } from "../../export/markdown/paper.ts";
import { paperOfResult } from "../../export/paper.ts";
import { correctedExam } from "./corrections.ts";
import type { JobFile } from "./job-file.ts";
import { asFileError, type FileError } from "./schema.ts";

/** An entry of a zip: its name, and its content or the path of that. */
export type Entry = { name: string } & ({ content: string | Uint8Array } | { path: string });

/** The results of an ended job's files. One that failed, or whose result is damaged, gives `NAME.error.json`. */
export async function entriesOfAll(files: JobFile[]): Promise<Entry[]> {
  const entries: Entry[] = [];
  const errors = new Map<string, FileError>();
  for (const file of files) {
    const outcome = (await file.state()).error ?? (await entriesOf(file).catch(asFileError));
    if (Array.isArray(outcome)) entries.push(...outcome);
    else errors.set(`${file.stem}.error`, outcome);
  }
  // An upload called `a.error.pdf` has the name that the error of `a.pdf` would take.
  const stems = files.map(({ stem }) => stem);
  const unique = uniqueNames([...stems, ...errors.keys()]);
  for (const stem of stems) unique(stem);
  const reports = [...errors].map(([name, error]) => ({
    name: `${unique(name)}.json`,
    content: JSON.stringify(error),
  }));
  return [...entries, ...reports];
}

/** The results of a file that was read, named as the command line names them. */
export async function entriesOf(file: JobFile): Promise<Entry[]> {
  const { stem, resultFolder } = file;
  const stored = (part: string, name = part): Entry => ({ name, path: join(resultFolder, part) });
  const parts = await file.parts();
  const pictures = parts.filter((part) => /\.(png|svg|lg)$/.test(part)).map((part) => stored(part));
  if (file.job.kind === "math") return [stored("result.json", `${stem}.json`), ...pictures];
  const { result, auditLog } = await correctedExam(file);
  return [
    { name: `${stem}.md`, content: examMarkdown(paperOfResult(result)) },
    { name: `${stem}.json`, content: `${JSON.stringify(result, null, 2)}\n` },
    { name: `${stem}.audit.jsonl`, content: auditLog },
    ...pictures,
  ];
}

import { randomUUID } from "node:crypto";
import { link, readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { writeFiles } from "../../base/write-files.ts";
import { loggedEdit } from "../../export/audit-log.ts";
import { type Edit, type EditedExam, editSchemas, storedEditSchema, unedited, withEdit } from "../../export/edits.ts";
import { examResultSchema } from "../../export/exam-schema.ts";
import { macroIn } from "../../latex/macros.ts";
import { codeOf, readStored, unlessMissing } from "./data-folder.ts";
import type { JobFile } from "./job-file.ts";

const typedSchema = z
  .string()
  .max(20_000)
  .refine((text) => !macroIn(text), { error: ({ input }) => `macros are not allowed: ${macroIn(String(input))}` });

const incoming = editSchemas(typedSchema);

export const editSchema = incoming.edit;
export const correctionSchema = incoming.changes.refine(
  (changes) => Object.keys(changes).length > 0,
  "expected a text, a number or an answer",
);

/** Each edit is a file of its own that never changes. Version 1 could only correct a question. */
const storedSchema = z.union([
  z.object({ version: z.literal(2), at: z.iso.datetime(), edit: storedEditSchema }),
  editSchemas(z.string())
    .changes.extend({ version: z.literal(1), question: z.int(), at: z.iso.datetime() })
    .transform(({ version: _, at, ...change }) => ({ at, edit: { kind: "correct", ...change } satisfies Edit })),
]);

const folderOf = (file: JobFile): string => join(file.resultFolder, "corrections");

/** Stores an edit that was made to a revision. Gives false if another has got there first. */
export async function addEdit(file: JobFile, revision: number, edit: Edit): Promise<boolean> {
  const [folder, draft] = [folderOf(file), `${randomUUID()}.draft`];
  await writeFiles(folder, [[draft, JSON.stringify({ version: 2, at: new Date().toISOString(), edit })]]);
  try {
    // Unlike a rename, a link never replaces a file.
    await link(join(folder, draft), join(folder, `${String(revision).padStart(8, "0")}.json`));
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
    return false;
  } finally {
    await rm(join(folder, draft), { force: true });
  }
}

export interface CorrectedExam extends EditedExam {
  /** With a line for each edit. */
  auditLog: string;
  /** How many edits have been stored, the undone and the undoing among them. */
  revision: number;
}

export async function correctedExam(file: JobFile): Promise<CorrectedExam> {
  let exam = unedited(await readStored(join(file.resultFolder, "result.json"), examResultSchema));
  let auditLog = (await file.read("audit.jsonl")).toString();
  const names = ((await unlessMissing(readdir(folderOf(file)))) ?? []).filter((name) => name.endsWith(".json"));
  for (const name of names.sort()) {
    const { at, edit } = await readStored(join(folderOf(file), name), storedSchema);
    const after = withEdit(exam, edit);
    auditLog += loggedEdit(edit, at, exam.result, after.result);
    exam = after;
  }
  return { ...exam, auditLog, revision: names.length };
}

import { randomUUID } from "node:crypto";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { writeFiles } from "../../base/write-files.ts";
import { withCorrection } from "../../export/corrected-question.ts";
import { type ExamResult, examResultSchema } from "../../export/exam-schema.ts";
import { macroIn } from "../../latex/macros.ts";
import { readStored, unlessMissing } from "./data-folder.ts";
import type { JobFile } from "./job-file.ts";

const typedSchema = z
  .string()
  .max(20_000)
  .refine((text) => !macroIn(text), { error: ({ input }) => `macros are not allowed: ${macroIn(String(input))}` });

const changesSchema = z.strictObject({
  text: typedSchema.optional().describe("The question's whole text, with formulas between $ signs and no macros"),
  number: z.string().max(20).nullable().optional(),
  answer: typedSchema.nullable().optional().describe("The pupil's answer, in the same form; null if they gave none"),
});

export const correctionSchema = changesSchema.refine(
  (changes) => Object.keys(changes).length > 0,
  "expected a text, a number or an answer",
);

/** Each correction is a file of its own that never changes, so that two readers cannot overwrite each other. */
const storedSchema = changesSchema.extend({
  // One that is stored with a macro still opens, with that formula as text.
  text: z.string().optional(),
  version: z.literal(1),
  question: z.int(),
  at: z.iso.datetime(),
});

const folderOf = (file: JobFile): string => join(file.resultFolder, "corrections");

export async function addCorrection(
  file: JobFile,
  question: number,
  change: z.infer<typeof correctionSchema>,
): Promise<void> {
  const count = (await unlessMissing(readdir(folderOf(file))))?.filter(isCorrection).length ?? 0;
  const stored = { version: 1, question, at: new Date().toISOString(), ...change };
  await writeFiles(folderOf(file), [
    [`${String(count).padStart(8, "0")}-${randomUUID()}.json`, JSON.stringify(stored)],
  ]);
}

const isCorrection = (name: string): boolean => name.endsWith(".json");

/** A file's result with its corrections applied, and its audit log with a line for each of them. */
export async function correctedExam(file: JobFile): Promise<{ result: ExamResult; auditLog: string }> {
  const result = await readStored(join(file.resultFolder, "result.json"), examResultSchema);
  let auditLog = (await file.read("audit.jsonl")).toString();
  const names = (await unlessMissing(readdir(folderOf(file)))) ?? [];
  for (const name of names.filter(isCorrection).sort()) {
    const { question, at, text, number, answer } = await readStored(join(folderOf(file), name), storedSchema);
    const before = result.questions[question];
    const after = withCorrection(before, { text, number, answer });
    result.questions[question] = after;
    const [from, to] = [before, after].map((state) => ({
      number: state.number,
      ...(text !== undefined && { text: state.text }),
      ...(answer !== undefined && { answer: state.answer }),
    }));
    auditLog += `${JSON.stringify({ stage: "person", action: "corrected", question, at, from, to })}\n`;
  }
  return { result, auditLog };
}

import { z } from "zod";
import { InputError } from "../../base/errors.ts";

export const jobKindSchema = z.enum(["exam", "math", "class"]);
export type JobKind = z.infer<typeof jobKindSchema>;

/** A job as it is stored, in `job.json`. It never changes. */
export const jobRecordSchema = z.object({
  version: z.literal(1),
  id: z.uuid(),
  /** A digest of the key that made it. */
  owner: z.string(),
  kind: jobKindSchema,
  cleaned: z.boolean(),
  pages: z.string().optional(),
  /** A class's, with the rows of it that were passed over. */
  key: z
    .object({
      entries: z.array(z.object({ number: z.string(), answer: z.string(), marks: z.number().optional() })),
      problems: z.array(z.string()),
    })
    .optional(),
  /** How many uploads its one file is joined from. */
  joined: z.int().optional(),
  createdAt: z.iso.datetime(),
  /** `name` is as it was uploaded; `stem` starts its results' names, and is safe and unique. */
  files: z.array(z.object({ name: z.string(), stem: z.string() })),
});
export type JobRecord = z.infer<typeof jobRecordSchema>;
/** What the caller chooses. */
export type JobOrder = Pick<JobRecord, "owner" | "kind" | "cleaned" | "pages" | "key"> & { join?: boolean };

export const fileErrorSchema = z.object({ code: z.string(), detail: z.string() });
export type FileError = z.infer<typeof fileErrorSchema>;

/** For an error that is the file's fault. Any other is thrown on. */
export function asFileError(error: unknown): FileError {
  if (!(error instanceof InputError)) throw error;
  return { code: error.code, detail: error.message };
}

const statusSchema = z.enum(["queued", "running", "done", "failed"]);
const progressSchema = z.number().describe("From 0 to 1");

const fileStateSchema = z.object({
  name: z.string(),
  status: statusSchema,
  progress: progressSchema,
  error: fileErrorSchema.optional(),
});
export type FileState = z.infer<typeof fileStateSchema>;

export const jobStateSchema = z.object({
  id: z.uuid(),
  kind: jobKindSchema,
  status: statusSchema.describe("`failed` if every file failed. A `done` job may still hold some that did"),
  progress: progressSchema,
  createdAt: z.iso.datetime(),
  expiresAt: z.iso.datetime().optional().describe("When a finished job will be removed, unless it is kept"),
  kept: z.literal(true).optional(),
  files: z.array(fileStateSchema),
  stalled: fileErrorSchema.optional().describe("Why an unfinished job cannot go on for now"),
});
export type JobState = z.infer<typeof jobStateSchema>;

export const hasEnded = ({ status }: Pick<JobState, "status">): boolean => status === "done" || status === "failed";

import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { parseKey } from "../../../input/answer-key.ts";
import { headOf } from "../../../input/bytes.ts";
import { isMeantAsWriting, PAGE_FORMATS, pageFormatOf } from "../../../input/format.ts";
import { parsePageRanges } from "../../../input/page-ranges.ts";
import { entriesOfAll } from "../../jobs/archive.ts";
import { Damaged } from "../../jobs/data-folder.ts";
import {
  hasEnded,
  type JobKind,
  type JobRecord,
  type JobState,
  jobKindSchema,
  jobStateSchema,
} from "../../jobs/schema.ts";
import type { Upload } from "../../jobs/store.ts";
import { checked, diskFull, Problem, toProblem } from "../problems.ts";
import { type Call, route } from "../route.ts";
import type { Service } from "../service.ts";
import { fileField, receive } from "../uploads.ts";
import { sendZip } from "../zip.ts";

const MAX_FILES = 500;
const EVENT_POLL_MS = 300;
/** Proxies close a connection that is silent for long. */
const KEEP_ALIVE_MS = 15_000;

function arePageRanges(text: string): boolean {
  try {
    return parsePageRanges(text).length > 0;
  } catch {
    return false;
  }
}

const settingsSchema = z.object({
  kind: jobKindSchema,
  cleaned: z.stringbool().default(false).describe("For exams: also make each page without its handwriting"),
  join: z
    .stringbool()
    .default(false)
    .describe("For exams: the files are the pages of one paper, in the natural order of their names"),
  pages: z
    .string()
    .max(2000)
    .refine(arePageRanges, "expected pages such as 1-3,7")
    .optional()
    .describe("For exams: read only these"),
});

const listSchema = z.object({
  limit: z.coerce.number().int().min(1).max(200).default(50),
  before: z.string().optional().describe("The `next` of the page before"),
});
/** A place in the list that stays valid when jobs come and go. */
const cursorOf = ({ createdAt, id }: JobRecord): string => `${createdAt}_${id}`;

export const jobParams = z.object({ id: z.uuid() });

/** The caller's job. Another key's job is answered for as if it did not exist. */
export async function jobOf({ service, params, owner }: Call<{ id: string }>): Promise<JobRecord> {
  const { store } = service.jobs;
  const job = await store.find(params.id).catch(async (error) => {
    if (error instanceof Damaged && !(await store.mayBelongTo(params.id, owner))) return undefined;
    throw error;
  });
  if (job?.owner !== owner) throw new Problem("not-found", "there is no such job; it may have expired");
  return job;
}

export const jobRoutes = [
  route({
    method: "post",
    path: "/v1/jobs",
    summary: "Start a job on one or more files",
    upload: {
      fields: settingsSchema.extend({
        file: z.array(fileField),
        key: fileField.optional().describe("For a class: its answer key"),
      }),
    },
    status: 202,
    gives: { "application/json": jobParams },
    async handle({ service, request, response, owner }) {
      if (!request.is("multipart/form-data"))
        throw new Problem("bad-request", 'expected multipart fields "kind" and "file"');
      await checkRoom(service, owner, 1);
      return service.data.withScratch(async (folder) => {
        const {
          files,
          fields,
          key: keyFile,
        } = await receive(request, folder, Math.min(MAX_FILES, service.limits.maxQueued));
        const settings = checked(settingsSchema, fields);
        if ((settings.join && settings.kind !== "exam") || (settings.pages && settings.kind === "math"))
          throw new Problem("bad-request", '"join" is only for exam jobs, and "pages" is not for math');
        const typedKey = keyFile ? await readFile(keyFile.path) : Buffer.from(fields.key ?? "");
        // A form sends an empty file for a field that was left alone.
        const key = settings.kind === "class" && typedKey.length > 0 ? parseKey(typedKey) : undefined;
        await checkAnyIsReadable(settings.kind, files);
        await checkRoom(service, owner, files.length);
        const { id } = await service.jobs.submit({ ...settings, owner, key }, files);
        response.location(`/v1/jobs/${id}`);
        return { id };
      });
    },
  }),
  route({
    method: "get",
    path: "/v1/jobs",
    summary: "The caller's jobs, newest first",
    query: listSchema,
    gives: {
      "application/json": z.object({
        jobs: z.array(jobStateSchema),
        next: z.string().nullable().describe("The `before` of the next page, if there is one"),
      }),
    },
    async handle({ service, request, owner }) {
      const { limit, before } = checked(listSchema, request.query);
      const older = (await service.jobs.store.jobsOf(owner)).filter(
        (job) => before === undefined || cursorOf(job) < before,
      );
      const page = older.sort((a, b) => (cursorOf(a) < cursorOf(b) ? 1 : -1)).slice(0, limit);
      const next = older.length > limit ? cursorOf(page[page.length - 1]) : null;
      return { jobs: await Promise.all(page.map((job) => stateOf(service, job))), next };
    },
  }),
  route({
    method: "get",
    path: "/v1/jobs/:id",
    summary: "A job's status and progress",
    params: jobParams,
    gives: { "application/json": jobStateSchema },
    handle: async (call) => stateOf(call.service, await jobOf(call)),
  }),
  route({
    method: "patch",
    path: "/v1/jobs/:id",
    summary: "Keep a job until it is deleted, or let it expire again",
    params: jobParams,
    body: z.strictObject({ kept: z.boolean() }),
    gives: { "application/json": jobStateSchema },
    async handle(call) {
      const job = await jobOf(call);
      await call.service.jobs.store.keep(job, call.body.kept);
      return stateOf(call.service, job);
    },
  }),
  route({
    method: "get",
    path: "/v1/jobs/:id/events",
    summary: "The same as server-sent events: one at each change, until the job ends or is removed",
    params: jobParams,
    gives: { "text/event-stream": null },
    handle: async (call) => sendEvents(call, await jobOf(call)),
  }),
  route({
    method: "get",
    path: "/v1/jobs/:id/result",
    summary: "All of a finished job's results",
    params: jobParams,
    gives: { "application/zip": null },
    async handle(call) {
      const [job, { store }] = [await jobOf(call), call.service.jobs];
      if (!hasEnded(await store.stateOf(job))) throw new Problem("not-finished", "the job has not ended yet");
      await sendZip(call.response, job.id, await entriesOfAll(store.filesOf(job)));
    },
  }),
  route({
    method: "delete",
    path: "/v1/jobs/:id",
    summary: "Cancel a job, and remove it with all its files",
    params: jobParams,
    status: 204,
    gives: {},
    async handle(call) {
      const { jobs } = call.service;
      try {
        await jobs.remove(await jobOf(call));
      } catch (error) {
        if (!(error instanceof Damaged)) throw error;
        await jobs.store.remove(call.params.id);
      }
      call.response.end();
    },
  }),
];

async function checkRoom({ jobs, data, limits }: Service, owner: string, files: number): Promise<void> {
  if (await data.isFull()) throw diskFull();
  // One key that fills the queue must not lock the others out.
  if ((await jobs.queue.size()) + files > limits.maxQueued && (await jobs.hasWorkOf(owner)))
    throw new Problem("busy", "the job queue is full; try again later");
}

/** One bad file among good ones fails alone, later. A job of nothing but bad ones is refused now. */
async function checkAnyIsReadable(kind: JobKind, files: Upload[]): Promise<void> {
  if (files.length === 0) throw new Problem("bad-request", 'expected at least one multipart field "file"');
  let isAllEmpty = true;
  for (const { path } of files) {
    const head = (await headOf(path)) ?? new Uint8Array();
    if (kind !== "math" ? pageFormatOf(head) : isMeantAsWriting("", head)) return;
    isAllEmpty &&= head.length === 0;
  }
  if (isAllEmpty) throw new Problem("empty", "the file is empty");
  const expected = [...PAGE_FORMATS, ...(kind === "math" ? ["InkML", "stroke JSON"] : [])];
  throw new Problem("unsupported-format", `no file is in a format that can be read (expected ${expected.join(", ")})`);
}

async function stateOf({ jobs, data }: Service, job: JobRecord): Promise<JobState> {
  const state = await jobs.store.stateOf(job);
  try {
    if (!hasEnded(state)) jobs.queue.checkReachable();
    if (!hasEnded(state) && (await data.isFull())) throw diskFull();
    return state;
  } catch (error) {
    const { code, message } = toProblem(error);
    return { ...state, stalled: { code, detail: message } };
  }
}

async function sendEvents({ service, response, signal }: Call, job: JobRecord): Promise<void> {
  response.type("text/event-stream").set("X-Accel-Buffering", "no");
  let [last, lastSent] = ["", 0];
  while (!signal.aborted && !service.stopping.aborted) {
    const state = await stateOf(service, job);
    if (!(await service.jobs.store.find(job.id))) break;
    const text = JSON.stringify(state);
    if (text !== last || Date.now() - lastSent > KEEP_ALIVE_MS) {
      response.write(text === last ? ":\n\n" : `data: ${text}\n\n`);
      [last, lastSent] = [text, Date.now()];
    }
    if (hasEnded(state)) break;
    await sleep(EVENT_POLL_MS);
  }
  response.end();
}

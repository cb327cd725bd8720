import { join } from "node:path";
import type { Response } from "express";
import { z } from "zod";
import { examResultSchema } from "../../../export/exam-schema.ts";
import { mathResultSchema } from "../../../export/math-schema.ts";
import { entriesOf } from "../../jobs/archive.ts";
import { type CorrectedExam, correctedExam } from "../../jobs/corrections.ts";
import { readStored } from "../../jobs/data-folder.ts";
import type { JobFile } from "../../jobs/job-file.ts";
import { runDirect } from "../direct.ts";
import { Problem, type ProblemCode } from "../problems.ts";
import { type Call, route } from "../route.ts";
import { sendZip } from "../zip.ts";
import { jobOf, jobParams } from "./jobs.ts";

export const WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";

const index = z.coerce.number().int().min(0);
export const fileParams = jobParams.extend({ file: index.describe("The file's place in the job, from 0") });
type FileCall = Call<z.output<typeof fileParams>>;

async function fileOf(call: FileCall): Promise<JobFile> {
  const file = call.service.jobs.store.filesOf(await jobOf(call)).at(call.params.file);
  if (!file) throw new Problem("not-found", `the job has no file ${call.params.file}`);
  return file;
}

async function finishedFileOf(call: FileCall): Promise<JobFile> {
  const file = await fileOf(call);
  const { status, error } = await file.state();
  if (error) throw new Problem(error.code as ProblemCode, error.detail);
  if (status !== "done") throw new Problem("not-finished", "the file has not been read yet");
  return file;
}

export async function finishedExamOf(call: FileCall): Promise<JobFile> {
  const file = await finishedFileOf(call);
  if (file.job.kind === "math") throw new Problem("not-found", "this is only for exam jobs");
  return file;
}

export function setRevision(response: Response, { revision, earlier }: Omit<CorrectedExam, "auditLog">): void {
  response.set({ ETag: `"${revision}"`, "X-Can-Undo": String(earlier !== undefined), "Cache-Control": "no-store" });
}

export const jobFileRoutes = [
  route({
    method: "get",
    path: "/v1/jobs/:id/files/:file",
    summary: "One file's result, with any corrections",
    params: fileParams,
    gives: { "application/json": z.union([examResultSchema, mathResultSchema]) },
    async handle(call) {
      const file = await finishedFileOf(call);
      if (file.job.kind === "math") return readStored(join(file.resultFolder, "result.json"), z.unknown());
      const exam = await correctedExam(file);
      setRevision(call.response, exam);
      return exam.result;
    },
  }),
  route({
    method: "get",
    path: "/v1/jobs/:id/files/:file/zip",
    summary: "One file's results: for an exam its Markdown, figures, JSON and audit log",
    params: fileParams,
    gives: { "application/zip": null },
    async handle(call) {
      const file = await finishedFileOf(call);
      await sendZip(call.response, file.stem, await entriesOf(file));
    },
  }),
  route({
    method: "get",
    path: "/v1/jobs/:id/files/:file/word",
    summary: "An exam as a Word file with real equations",
    params: fileParams,
    gives: { [WORD]: null },
    async handle(call) {
      const { service, response } = call;
      const file = await finishedExamOf(call);
      const { result, origins } = await correctedExam(file);
      const pictures = new Map<string, Uint8Array>();
      for (const figure of result.questions.flatMap(({ figures }) => figures))
        pictures.set(figure.file, await file.read(figure.file));
      const word = await runDirect(call, service.quickLane, "word", {
        folder: file.resultFolder,
        result,
        origins,
        pictures,
      });
      response.attachment(`${file.stem}.docx`).send(Buffer.from(word));
    },
  }),
  route({
    method: "get",
    path: "/v1/jobs/:id/files/:file/pages/:page",
    summary: "A page of the upload, as a picture that any browser shows",
    params: fileParams.extend({ page: index.min(1) }),
    gives: { "image/jpeg": null },
    async handle(call) {
      const { service, response, params } = call;
      const input = { path: (await fileOf(call)).inputPaths, page: params.page };
      response.type("jpeg").send(Buffer.from(await runDirect(call, service.quickLane, "preview", input)));
    },
  }),
  route({
    method: "get",
    path: "/v1/jobs/:id/files/:file/pages/:page/cleaned",
    summary: "A page without its handwriting, if the job was started with `cleaned`",
    params: fileParams.extend({ page: index.min(1) }),
    gives: { "image/png": null },
    async handle(call) {
      const file = await finishedExamOf(call);
      await sendPicture(call, file, `${file.stem}.cleaned-${call.params.page}.png`);
    },
  }),
  route({
    method: "get",
    path: "/v1/jobs/:id/files/:file/figures/:name",
    summary: "A figure, by the `file` that the result gives for it",
    params: fileParams.extend({ name: z.string().endsWith(".png") }),
    gives: { "image/png": null },
    handle: async (call) => sendPicture(call, await finishedExamOf(call), call.params.name),
  }),
];

async function sendPicture({ response }: Call, file: JobFile, name: string): Promise<void> {
  // Only a name that the folder lists is opened, so no path can lead out of it.
  if (!(await file.parts()).includes(name)) throw new Problem("not-found", "the file has no such picture");
  response.attachment(name).send(await file.read(name));
}

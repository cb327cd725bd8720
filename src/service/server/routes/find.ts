import { z } from "zod";
import { messageOf } from "../../../base/errors.ts";
import type { FindTarget } from "../../../exam/search/search.ts";
import { findTargetSchema, searchFor } from "../../../exam/search/search.ts";
import { findResultSchema } from "../../../export/find-schema.ts";
import { correctedExam } from "../../jobs/corrections.ts";
import { checkAdmission, runDirect } from "../direct.ts";
import { checked, Problem } from "../problems.ts";
import { route } from "../route.ts";
import { fileField, receiveOne } from "../uploads.ts";
import { fileParams, finishedExamOf } from "./job-files.ts";
import { pngAddress } from "./read.ts";

const fieldsSchema = z.object({
  query: z.string().optional(),
  box: z.string().optional().describe("In place of a query: left,top,right,bottom"),
  page: z.coerce.number().optional().describe("The page that the box is on"),
  masks: z.enum(["true", "false"]).optional(),
});

const answerSchema = findResultSchema.extend({
  masks: z.array(
    z.object({ page: z.int(), png: z.string().describe("A data: address. It is white on the matches' ink") }),
  ),
});

function usable(target: unknown): FindTarget {
  try {
    searchFor(target as FindTarget);
    return target as FindTarget;
  } catch (error) {
    throw new Problem("bad-request", messageOf(error));
  }
}

export const findRoutes = [
  route({
    method: "post",
    path: "/v1/find",
    summary:
      "Find a text or formula on a page, or read what is in a box. With a bare file, the fields go in the address",
    upload: { fields: fieldsSchema.extend({ file: fileField }), raw: true },
    gives: { "application/json": answerSchema },
    handle: (call) =>
      call.service.data.withScratch(async (folder) => {
        const { service, request } = call;
        checkAdmission(call, service.slowLane);
        const { path, fields } = await receiveOne(request, folder);
        const { box, masks, ...rest } = checked(fieldsSchema, { ...request.query, ...fields });
        const target = usable(box === undefined ? rest : { ...rest, box: box.split(",").map(Number) });
        const input = { path, resumeFolder: folder, target, masks: masks === "true" };
        const found = await runDirect(call, service.slowLane, "find", input);
        return { ...found.result, masks: [...found.masks].map(([page, png]) => ({ page, png: pngAddress(png) })) };
      }),
  }),
  route({
    method: "post",
    path: "/v1/jobs/:id/files/:file/find",
    summary: "The same on an exam that a job has read, with its corrections, and without reading it again",
    params: fileParams,
    body: findTargetSchema,
    gives: { "application/json": findResultSchema },
    async handle(call) {
      const file = await finishedExamOf(call);
      const { result, origins } = await correctedExam(file);
      const input = { folder: file.resultFolder, result, origins, target: usable(call.body) };
      return runDirect(call, call.service.quickLane, "findStored", input);
    },
  }),
];

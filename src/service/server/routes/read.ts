import { z } from "zod";
import { examResultSchema } from "../../../export/exam-schema.ts";
import { examMarkdown } from "../../../export/markdown/paper.ts";
import { mathResultSchema } from "../../../export/math-schema.ts";
import { paperOfResult } from "../../../export/paper.ts";
import { wordsResultSchema } from "../../../export/words-schema.ts";
import { checkAdmission, runDirect } from "../direct.ts";
import { route } from "../route.ts";
import { fileField, receiveOne } from "../uploads.ts";

const oneFile = { fields: z.object({ file: fileField }), raw: true };

export const pngAddress = (png: Uint8Array): string => `data:image/png;base64,${Buffer.from(png).toString("base64")}`;

export const readRoutes = [
  route({
    method: "post",
    path: "/v1/exam",
    summary: "Read an exam paper. Nothing is stored, so each figure's `file` is a data: address",
    upload: oneFile,
    gives: { "application/json": examResultSchema, "text/markdown": null },
    handle: (call) =>
      call.service.data.withScratch(async (folder) => {
        const { service, request, response } = call;
        checkAdmission(call, service.slowLane);
        const { path } = await receiveOne(request, folder);
        const input = { path, resumeFolder: folder, name: "exam" };
        const { result, pictures } = await runDirect(call, service.slowLane, "exam", input);
        for (const figure of result.questions.flatMap(({ figures }) => figures)) {
          figure.file = pngAddress(pictures.get(figure.file) ?? new Uint8Array());
        }
        if (request.accepts("application/json", "text/markdown") !== "text/markdown") return result;
        response.type("text/markdown").send(examMarkdown(paperOfResult(result), (address) => address));
      }),
  }),
  route({
    method: "post",
    path: "/v1/math",
    summary: "Read a handwritten formula from an image, InkML or stroke JSON",
    upload: oneFile,
    gives: { "application/json": mathResultSchema, "image/svg+xml": null },
    handle: (call) =>
      call.service.data.withScratch(async (folder) => {
        const { service, request, response } = call;
        const { path } = await receiveOne(request, folder);
        const { result, picture } = await runDirect(call, service.quickLane, "math", path);
        if (request.accepts("application/json", "image/svg+xml") !== "image/svg+xml") return result;
        response.type("image/svg+xml").send(picture);
      }),
  }),
  route({
    method: "post",
    path: "/v1/words",
    summary: "Read a picture of handwritten Latin words",
    upload: oneFile,
    gives: { "application/json": wordsResultSchema },
    handle: (call) =>
      call.service.data.withScratch(async (folder) => {
        const { path } = await receiveOne(call.request, folder);
        return runDirect(call, call.service.quickLane, "words", path);
      }),
  }),
];

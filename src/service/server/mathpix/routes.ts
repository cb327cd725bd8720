import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { messageOf } from "../../../base/errors.ts";
import { formulaSnippet, type Snippet } from "../../runners/snippet.ts";
import { runDirect } from "../direct.ts";
import { type Call, readJsonBody, route } from "../route.ts";
import { fileField, receive } from "../uploads.ts";
import { toAnswer } from "./answer.ts";
import { checkedRequest, MathpixError } from "./errors.ts";
import {
  answerSchema,
  errorSchema,
  type Options,
  optionsSchema,
  strokesRequestSchema,
  textRequestSchema,
  tokenRequestSchema,
} from "./schema.ts";

const gives = { "application/json": z.union([answerSchema, errorSchema]) };
const TOKEN_SECONDS = 300;

export const mathpixRoutes = [
  route({
    method: "post",
    path: "/v3/text",
    summary: "Read print or a handwritten formula from an image, in Mathpix's format",
    upload: { fields: z.object({ file: fileField, options_json: z.string().optional() }), json: textRequestSchema },
    gives,
    handle: (call) =>
      call.service.data.withScratch(async (folder) => {
        const { service, request } = call;
        const { path, options } = await (request.is("multipart/form-data") ? imageFromParts : imageFromJson)(
          call,
          folder,
        );
        refuseCallback(options);
        return answer(
          call,
          await runDirect(call, service.slowLane, "snippet", { path, resumeFolder: folder }),
          options,
          "image_no_content",
        );
      }),
  }),
  route({
    method: "post",
    path: "/v3/strokes",
    summary: "Read a handwritten formula from strokes, in Mathpix's format",
    upload: { json: strokesRequestSchema },
    gives,
    async handle(call) {
      const { service, request, response } = call;
      const body = (await readJsonBody(request, response)) as { strokes?: unknown } | undefined;
      if (body?.strokes === undefined) throw new MathpixError("strokes_missing", 'expected "strokes"');
      const { strokes: ink, ...options } = checkedRequest(strokesRequestSchema, body);
      refuseCallback(options);
      const strokes = ink.strokes.x.map((xs, i) => xs.map((x, j) => [x, ink.strokes.y[i][j]]));
      const { result } = await runDirect(call, service.quickLane, "math", { strokes });
      return answer(call, formulaSnippet(result), options, "strokes_no_content");
    },
  }),
  route({
    method: "post",
    path: "/v3/app-tokens",
    summary: "Get a short-lived token for /v3/text and /v3/strokes",
    body: tokenRequestSchema.optional(),
    gives: {
      "application/json": z.object({
        app_token: z.string(),
        app_token_expires_at: z.number(),
        strokes_session_id: z.string().optional(),
      }),
    },
    async handle({ service, owner, body }) {
      const expiresAt = Date.now() + Math.round(1000 * (body?.expires ?? TOKEN_SECONDS));
      return {
        app_token: service.access.tokenFor(owner, expiresAt),
        app_token_expires_at: expiresAt,
        strokes_session_id: body?.include_strokes_session_id ? randomUUID() : undefined,
      };
    },
  }),
];

function answer({ response }: Call, snippet: Snippet, options: Options, idIfEmpty: string): object {
  if (snippet.lines.length === 0) throw new MathpixError(idIfEmpty, "nothing legible was found");
  return toAnswer(snippet, options, response.get("X-Request-Id") ?? "");
}

function refuseCallback({ callback }: Options): void {
  if (callback) throw new MathpixError("opts_bad_callback", "this server calls no address; leave out the callback");
}

async function imageFromParts({ request }: Call, folder: string): Promise<{ path: string; options: Options }> {
  const { files, fields } = await receive(request, folder, 1);
  if (files.length === 0) throw new MathpixError("image_missing", 'expected a multipart field "file"');
  try {
    return { path: files[0].path, options: checkedRequest(optionsSchema, JSON.parse(fields.options_json ?? "{}")) };
  } catch (error) {
    throw error instanceof SyntaxError ? new MathpixError("json_syntax", `options_json: ${messageOf(error)}`) : error;
  }
}

async function imageFromJson({ request, response }: Call, folder: string): Promise<{ path: string; options: Options }> {
  const { src, ...options } = checkedRequest(textRequestSchema, await readJsonBody(request, response));
  if (!src) throw new MathpixError("image_missing", 'expected "src", or a multipart field "file"');
  const header = /^data:[^,]*;base64,/.exec(src)?.[0];
  if (!header)
    throw new MathpixError(
      "image_download_error",
      "this server fetches no address; send the image as a data: address or a file",
    );
  const path = join(folder, "image");
  await writeFile(path, Buffer.from(src.slice(header.length), "base64"));
  return { path, options };
}

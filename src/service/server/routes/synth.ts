import { readdir } from "node:fs/promises";
import { join, relative, sep } from "node:path";
import { z } from "zod";
import { mathResultSchema } from "../../../export/math-schema.ts";
import { inventStyle, styleFromGlyphs, styleSchema } from "../../../synth/hand/style.ts";
import { handOptionsSchema, KINDS, setOptionsSchema } from "../../../synth/set/options.ts";
import { checkAdmission, runAdmitted, runDirect } from "../direct.ts";
import { type Call, route } from "../route.ts";
import { sendZip } from "../zip.ts";
import { pngAddress } from "./read.ts";

/** Larger sets are for the command line. */
const MAX_COUNTS = { math: 500, text: 200, exam: 10 };

const requestSchema = z
  .strictObject({
    ...handOptionsSchema.shape,
    kind: z.enum(KINDS).default("math"),
    text: z
      .string()
      .max(20_000)
      .optional()
      .describe("The formula or text. For a set, one to a line; without it they are made up"),
    count: z
      .int()
      .min(1)
      .optional()
      .describe("With it, the answer is a set of this many, as a zip. Without it, one preview"),
    oneHand: z.boolean().optional().describe("For a set: all of it is in the hand that a preview of this seed shows"),
    formats: setOptionsSchema.shape.formats,
    language: setOptionsSchema.shape.language,
  })
  .superRefine(({ kind, text, count }, context) => {
    const fault = (field: string, message: string) => context.addIssue({ code: "custom", path: [field], message });
    if (count === undefined && kind === "exam") fault("count", "exam pages come only as a set, so give a count");
    else if (count === undefined && !text?.trim()) fault("text", "a preview needs something to write");
    else if ((count ?? 0) > MAX_COUNTS[kind])
      fault("count", `at most ${MAX_COUNTS[kind]}; use inkgraph synth for more`);
  });

const previewSchema = z.object({
  label: z.string(),
  width: z.int(),
  height: z.int(),
  png: z.string().describe("A data: address"),
  svg: z.string(),
  inkml: z.string(),
  symbols: mathResultSchema.shape.symbols,
  edges: mathResultSchema.shape.edges,
});

const sampleSchema = z.object({
  label: z.string().max(40).optional().describe("The one symbol that the strokes show. Without it they are recognised"),
  strokes: z.array(z.array(z.array(z.number()))),
});

export const synthRoutes = [
  route({
    method: "post",
    path: "/v1/synth",
    summary: "Write one formula or line by hand, or a small labelled set",
    body: requestSchema,
    gives: { "application/json": previewSchema, "application/zip": null },
    async handle(call) {
      const { service, body } = call;
      const { kind, text = "", count, formats: _formats, language: _language, oneHand: _oneHand, ...hand } = body;
      if (count !== undefined || kind === "exam") return sendSet(call);
      const written = await runDirect(call, service.quickLane, "write", { kind, text, ...hand });
      return { ...written, png: pngAddress(written.png) };
    },
  }),
  route({
    method: "post",
    path: "/v1/styles",
    summary: "Learn a hand from a few written symbols. Nothing is stored: pass the answer to /v1/synth as `style`",
    body: z.strictObject({ samples: z.array(sampleSchema).min(1).max(100) }),
    gives: { "application/json": styleSchema },
    async handle(call) {
      const { quickLane } = call.service;
      checkAdmission(call, quickLane);
      // A sample may have to be recognised, so each takes a turn of its own.
      const glyphs = [];
      for (const [index, sample] of call.body.samples.entries())
        glyphs.push(...(await runAdmitted(call, quickLane, "glyphs", { sample, name: `sample ${index + 1}` })));
      return styleFromGlyphs(glyphs);
    },
  }),
];

function sendSet(call: Call<unknown, z.output<typeof requestSchema>>): Promise<void> {
  const { service, response } = call;
  const { text, oneHand, ...options } = call.body;
  if (oneHand) options.style ??= inventStyle(options.seed);
  return service.data.withScratch(async (out) => {
    const lines = text?.trim() ? text.split(/\r?\n/) : undefined;
    const { problems } = await runDirect(call, service.slowLane, "writeSet", { ...options, lines, out });
    const found = await readdir(out, { recursive: true, withFileTypes: true });
    const paths = found
      .filter((entry) => entry.isFile() && !relative(out, entry.parentPath).startsWith("."))
      .map((entry) => join(entry.parentPath, entry.name));
    const entries = paths.sort().map((path) => ({ name: relative(out, path).replaceAll(sep, "/"), path }));
    const report = problems.map(({ line, message }) => `line ${line}: ${message}\n`).join("");
    response.set("X-Unwritten-Lines", String(problems.length));
    await sendZip(
      response,
      `synth-${options.kind}`,
      report ? [...entries, { name: "unwritten-lines.txt", content: report }] : entries,
    );
  });
}

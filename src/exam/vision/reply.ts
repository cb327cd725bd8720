// What an OpenAI-compatible endpoint answers, when it succeeds and when it fails.
import { z } from "zod";
import { VisionError } from "./error.ts";
import { parseModelJson } from "./model-json.ts";

const MAX_QUOTED = 200;

const partSchema = z.object({ type: z.string().optional(), text: z.string().optional() });
const messageSchema = z.object({
  content: z.union([z.string(), z.array(partSchema)]).nullish(),
  refusal: z.string().nullish(),
});
const replySchema = z.object({
  choices: z.array(z.object({ finish_reason: z.string().nullish(), message: messageSchema })).min(1),
});

/** OpenAI's form of an error, and those of servers that imitate it. */
const causeSchema = z.union([
  z.object({ error: z.object({ message: z.string() }) }).transform(({ error }) => error.message),
  z.object({ error: z.string() }).transform(({ error }) => error),
  z.object({ message: z.string() }).transform(({ message }) => message),
  z.object({ detail: z.string() }).transform(({ detail }) => detail),
]);

/** The JSON that the model answered with. */
export function answerIn<T>(body: string, schema: z.ZodType<T>): T {
  const [{ finish_reason, message }] = orMalformed(() => replySchema.parse(JSON.parse(body))).choices;
  if (finish_reason === "length") throw new VisionError("was cut off in its reply");
  const parts: z.infer<typeof partSchema>[] =
    typeof message.content === "string" ? [{ text: message.content }] : (message.content ?? []);
  if (message.refusal || finish_reason === "content_filter" || parts.some(({ type }) => type === "refusal"))
    throw new VisionError("declined to answer");
  // Other parts hold the model's reasoning.
  const answer = parts.map(({ type = "text", text = "" }) => (/^(?:output_)?text$/.test(type) ? text : "")).join("");
  if (!answer.trim()) throw new VisionError("gave an empty reply");
  return orMalformed(() => schema.parse(parseModelJson(answer)));
}

function orMalformed<T>(parse: () => T): T {
  try {
    return parse();
  } catch {
    throw new VisionError("gave a malformed reply");
  }
}

/** Why the endpoint says that it failed, in a short line that does not hold the key. Empty if it does not say. */
export function causeIn(body: string, key: string | undefined): string {
  try {
    // Gemini's endpoint puts its error in a list.
    const cause = causeSchema.parse([JSON.parse(body)].flat()[0]);
    const line = (key ? cause.replaceAll(key, "[key]") : cause).replace(/[\s\p{Cc}]+/gu, " ").trim();
    return line.length > MAX_QUOTED ? `${line.slice(0, MAX_QUOTED)}…` : line;
  } catch {
    return "";
  }
}

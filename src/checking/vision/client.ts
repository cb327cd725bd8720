// One request to an OpenAI-compatible chat endpoint. No error quotes the request or the reply: either may hold the key.
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import type { VisionSettings } from "./options.ts";

/** The model gave no usable reply. The message completes "the vision model …". */
export class VisionError extends Error {
  constructor(
    message: string,
    /** Whether the fault is the endpoint's, and so will likely come again. */
    readonly isOutage = false,
  ) {
    super(message);
  }
}

const TRIES = 3;
const MAX_REPLY_BYTES = 1_000_000;

const replySchema = z.object({
  choices: z
    .array(z.object({ finish_reason: z.string().nullish(), message: z.object({ content: z.string() }) }))
    .min(1),
});

/** Asks about JPEG pictures, and gives the JSON that the model answers with. */
export async function ask<T>(
  settings: VisionSettings,
  prompt: string,
  pictures: Uint8Array[],
  schema: z.ZodType<T>,
  signal: AbortSignal,
): Promise<T> {
  const images = pictures.map((jpeg) => ({
    type: "image_url",
    image_url: { url: `data:image/jpeg;base64,${Buffer.from(jpeg).toString("base64")}` },
  }));
  const body = JSON.stringify({
    model: settings.model,
    temperature: 0,
    messages: [{ role: "user", content: [...images, { type: "text", text: prompt }] }],
  });
  const [{ finish_reason, message }] = parsed(await post(settings, body, signal), replySchema).choices;
  if (finish_reason === "length") throw new VisionError("was cut off in its reply");
  // Models like to think aloud, or to fence their JSON.
  const answer = message.content.replace(/^.*<\/think>/s, "");
  return parsed(answer.slice(answer.indexOf("{"), answer.lastIndexOf("}") + 1), schema);
}

function parsed<T>(json: string, schema: z.ZodType<T>): T {
  try {
    return schema.parse(JSON.parse(json));
  } catch {
    throw new VisionError("gave a malformed reply");
  }
}

async function post({ url, key, timeoutSeconds }: VisionSettings, body: string, cancel: AbortSignal): Promise<string> {
  const address = new URL(url);
  address.pathname = `${address.pathname.replace(/\/(?:chat\/completions\/?)?$/, "")}/chat/completions`;
  const secret = key ?? process.env.INKGRAPH_VISION_KEY;
  const headers = { "content-type": "application/json", ...(secret && { authorization: `Bearer ${secret}` }) };
  for (let tries = 1; ; tries++) {
    const timeout = AbortSignal.timeout(Math.ceil(1000 * timeoutSeconds));
    try {
      // A redirect would take the pupil's paper to a host that nobody named.
      const response = await fetch(address, {
        method: "POST",
        headers,
        body,
        redirect: "manual",
        signal: AbortSignal.any([cancel, timeout]),
      });
      if (response.ok) return await textOf(response);
      await response.body?.cancel();
      const wait = [429, 503].includes(response.status) ? secondsToWait(response, tries) : Infinity;
      if (tries === TRIES || wait > timeoutSeconds)
        throw new VisionError(`answered with HTTP ${response.status}`, true);
      await sleep(1000 * wait, undefined, { signal: cancel });
    } catch (error) {
      cancel.throwIfAborted();
      if (error instanceof VisionError) throw error;
      throw new VisionError(
        timeout.aborted ? `did not answer within ${timeoutSeconds} s` : "could not be reached, or broke off",
        true,
      );
    }
  }
}

/** `Retry-After` is a number of seconds or a date. Without it, the wait doubles with each try. */
function secondsToWait({ headers }: Response, tries: number): number {
  const header = headers.get("retry-after") ?? "";
  const seconds = /^\d+(?:\.\d+)?$/.test(header) ? Number(header) : (Date.parse(header) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? 2 ** (tries - 1) : Math.max(0, seconds);
}

async function textOf({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw new VisionError("gave a reply of over 1 MB");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString("utf8");
}

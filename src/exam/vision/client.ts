// One question to an OpenAI-compatible chat endpoint. No error holds the key.
import { setTimeout as sleep } from "node:timers/promises";
import type { z } from "zod";
import { VisionError } from "./error.ts";
import type { VisionSettings } from "./options.ts";
import { answerIn, causeIn } from "./reply.ts";

const TRIES = 3;
const MAX_REPLY_BYTES = 1_000_000;
/** The statuses of faults that may soon pass. */
const PASSING = [408, 429, 500, 502, 503, 504];
/** With these, an endpoint may quote a part of the key, which could not be found and struck out. */
const ABOUT_THE_KEY = [401, 403];

/** The settings whose model has refused a temperature, as reasoning models do. */
const withoutTemperature = new WeakSet<VisionSettings>();

interface Reply {
  status: number;
  retryAfter: string;
  body: string;
}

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
  const messages = [{ role: "user", content: [...images, { type: "text", text: prompt }] }];
  for (let tries = 1; ; ) {
    const temperature = withoutTemperature.has(settings) ? undefined : 0;
    const request = JSON.stringify({ model: settings.model, temperature, messages });
    const { status, retryAfter, body } = await post(settings, request, signal);
    if (status < 300) return answerIn(body, schema);
    if (temperature !== undefined && [400, 422].includes(status) && /temperature/i.test(body)) {
      withoutTemperature.add(settings);
      continue;
    }
    const wait = PASSING.includes(status) ? secondsToWait(retryAfter, tries) : Infinity;
    if (tries++ === TRIES || wait > settings.timeoutSeconds) {
      const cause = ABOUT_THE_KEY.includes(status) ? "" : causeIn(body, keyOf(settings));
      throw new VisionError(`answered with HTTP ${status}${cause && ` (${cause})`}`, true);
    }
    await sleep(1000 * wait, undefined, { signal }).catch(() => signal.throwIfAborted());
  }
}

const keyOf = ({ key }: VisionSettings): string | undefined => key ?? process.env.INKGRAPH_VISION_KEY;

async function post(settings: VisionSettings, body: string, cancel: AbortSignal): Promise<Reply> {
  const { url, timeoutSeconds } = settings;
  const address = new URL(url);
  address.pathname = `${address.pathname.replace(/\/(?:chat\/completions\/?)?$/, "")}/chat/completions`;
  const key = keyOf(settings);
  // `fetch` gives up after 300 s whatever its signal says. This is its own client, which most runs need not load.
  const { request } = await import("undici");
  const timeout = AbortSignal.timeout(Math.ceil(1000 * timeoutSeconds));
  try {
    const response = await request(address, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        "user-agent": "inkgraph",
        ...(key && { authorization: `Bearer ${key}` }),
      },
      body,
      // A redirect would take the pupil's paper to a host that nobody named.
      maxRedirections: 0,
      headersTimeout: 0,
      bodyTimeout: 0,
      signal: AbortSignal.any([cancel, timeout]),
    });
    const retryAfter = String(response.headers["retry-after"] ?? "");
    return { status: response.statusCode, retryAfter, body: await textOf(response.body) };
  } catch (error) {
    cancel.throwIfAborted();
    if (error instanceof VisionError) throw error;
    throw new VisionError(
      timeout.aborted ? `did not answer within ${timeoutSeconds} s` : "could not be reached, or broke off",
      true,
    );
  }
}

/** `Retry-After` is a number of seconds or a date. Without it, the wait doubles with each try. */
function secondsToWait(header: string, tries: number): number {
  const seconds = /^\d+(?:\.\d+)?$/.test(header) ? Number(header) : (Date.parse(header) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? 2 ** (tries - 1) : Math.max(0, seconds);
}

async function textOf(body: AsyncIterable<Uint8Array>): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw new VisionError("gave a reply of over 1 MB");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString("utf8");
}

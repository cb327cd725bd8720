import { createHash } from "node:crypto";
import { Agent, EnvHttpProxyAgent, fetch } from "undici";
import { ModelError, messageOf } from "../../base/errors.ts";
import { writeFiles } from "../../base/write-files.ts";
import { parseDictionary } from "./dictionary.ts";
import { folderOf, type OptionalModel, RECOGNISER_FILE } from "./optional-models.ts";

/** Far more than any of the models, so that a wrong server cannot fill the memory. */
const MOST_BYTES = 200_000_000;
const SILENCE_MS = 60_000;

/** `total` is undefined if the server does not say. */
export type PullProgress = (file: string, bytes: number, total?: number) => void;

/** Fetches a model from `HF_ENDPOINT`, or else from huggingface.co. Nothing is written until all of it is checked. */
export async function pull(model: OptionalModel, onProgress: PullProgress): Promise<void> {
  const endpoint = (process.env.HF_ENDPOINT || "https://huggingface.co").replace(/\/+$/, "");
  const get = (file: string) =>
    download(`${endpoint}/${model.repository}/resolve/${model.revision}/${file}`, (bytes, total) =>
      onProgress(file, bytes, total),
    );
  const recogniser = await get("inference.onnx");
  const digest = createHash("sha256").update(recogniser).digest("hex");
  if (digest !== model.sha256)
    throw new ModelError(
      `${model.name} is not the file that was expected: its SHA-256 digest is ${digest}, not ${model.sha256}`,
    );
  const settings = await get("inference.yml");
  parseDictionary("inference.yml", settings);
  await writeFiles(folderOf(model), [
    ["rec.yml", settings],
    [RECOGNISER_FILE, recogniser],
  ]);
}

async function download(url: string, onProgress: (bytes: number, total?: number) => void): Promise<Uint8Array> {
  const hasProxy = ["HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy"].some((name) => process.env[name]);
  const timeouts = { headersTimeout: SILENCE_MS, bodyTimeout: SILENCE_MS };
  const dispatcher = hasProxy ? new EnvHttpProxyAgent(timeouts) : new Agent(timeouts);
  try {
    const response = await fetch(url, { dispatcher });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const [chunks, total] = [[] as Uint8Array[], Number(response.headers.get("content-length")) || undefined];
    let bytes = 0;
    for await (const chunk of response.body ?? []) {
      bytes += chunk.length;
      if (bytes > MOST_BYTES) throw new Error("it is far larger than the model");
      chunks.push(chunk);
      onProgress(bytes, total);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    const cause = messageOf((error instanceof Error && error.cause) || error);
    throw new ModelError(`${url.replace(/\/\/[^/]*@/, "//")} could not be fetched (${cause})`, { cause: error });
  } finally {
    await dispatcher.destroy();
  }
}

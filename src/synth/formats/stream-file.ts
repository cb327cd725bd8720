import { createWriteStream } from "node:fs";
import { mkdir, rename } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";

/** Writes a file of any length piece by piece. It gets its name only once it is whole. */
export async function streamFile(path: string, pieces: AsyncIterable<string | Uint8Array>): Promise<void> {
  const draft = join(dirname(path), `.${basename(path)}.partial`);
  await mkdir(dirname(path), { recursive: true });
  await pipeline(pieces, createWriteStream(draft));
  await rename(draft, path);
}

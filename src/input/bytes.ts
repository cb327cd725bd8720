import { createReadStream } from "node:fs";
import { open, readFile, stat } from "node:fs/promises";
import { InputError, messageOf } from "../base/errors.ts";
import { SIGNATURE_BYTES } from "./format.ts";
import { checkByteCount } from "./limits.ts";

/** A file's path, or its content. */
export type Input = string | Uint8Array;

/** The content of an input, checked to be neither empty nor too large. */
export async function readInput(input: Input): Promise<Uint8Array> {
  if (typeof input !== "string" && !(input instanceof Uint8Array)) {
    throw new TypeError(`Expected a path or a Uint8Array for input, but got ${input === null ? "null" : typeof input}`);
  }
  const bytes = typeof input === "string" ? await readPath(input) : input;
  if (bytes.length === 0) throw new InputError("empty", "the file is empty");
  checkByteCount(bytes.length);
  return bytes;
}

/** Collects a stream, and gives up as soon as it passes the size limit. */
export async function readStream(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkByteCount(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EACCES: "permission to read the file is denied",
  EISDIR: "it is a folder, not a file",
};

async function readPath(path: string): Promise<Uint8Array> {
  try {
    const { size } = await stat(path);
    checkByteCount(size);
    // A pipe or a device tells no size, and may never end.
    return await (size > 0 ? readFile(path) : readStream(createReadStream(path)));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = "" } = error as NodeJS.ErrnoException;
    throw new InputError(code === "ENOENT" ? "not-found" : "unreadable", CAUSES[code] ?? messageOf(error), {
      cause: error,
    });
  }
}

/** A file's first bytes: none if it cannot be opened, and undefined for anything but a file. */
export async function headOf(path: string): Promise<Uint8Array | undefined> {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return undefined;
  const file = await open(path).catch(() => undefined);
  if (!file) return new Uint8Array();
  const { buffer, bytesRead } = await file.read(Buffer.alloc(SIGNATURE_BYTES)).finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}

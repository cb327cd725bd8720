import { createWriteStream } from "node:fs";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import busboy from "busboy";
import type { Request } from "express";
import { z } from "zod";
import { messageOf } from "../../base/errors.ts";
import { checkByteCount } from "../../input/limits.ts";
import type { Upload } from "../jobs/store.ts";
import { Problem } from "./problems.ts";

const MAX_REQUEST_BYTES = 1_000_000_000;

/** A file's place among a multipart body's fields. */
export const fileField = z.string().meta({ format: "binary" });

export interface Received {
  files: Upload[];
  fields: Record<string, string>;
  /** The file of the field "key". */
  key?: Upload;
}

/** Streams a request's files into a folder, so that memory does not grow with uploads. A bare body is one file. */
export async function receive(request: Request, folder: string, maxFiles: number): Promise<Received> {
  const declared = Number(request.get("Content-Length") ?? 0);
  const saver = new Saver(folder);
  saver.checkTotal(declared);
  if (request.is("multipart/form-data")) return receiveParts(request, saver, maxFiles);
  checkByteCount(declared);
  return { files: [await saver.save(request, "upload")], fields: {} };
}

/** The same for a route that takes exactly one file. */
export async function receiveOne(request: Request, folder: string): Promise<Upload & Pick<Received, "fields">> {
  const { files, fields } = await receive(request, folder, 1);
  if (files.length === 0)
    throw new Problem("bad-request", 'expected a multipart field "file", or the file as the body');
  return { ...files[0], fields };
}

class Saver {
  #count = 0;
  #total = 0;

  constructor(private readonly folder: string) {}

  checkTotal(bytes: number): void {
    if (bytes > MAX_REQUEST_BYTES)
      throw new Problem("too-large", `a request may hold ${MAX_REQUEST_BYTES / 1e6} MB at most`);
  }

  async save(source: Readable, name: string): Promise<Upload> {
    const path = join(this.folder, String(this.#count++));
    await pipeline(this.#metered(source), createWriteStream(path, { flush: true }));
    return { name, path };
  }

  async *#metered(source: Readable): AsyncGenerator<Buffer> {
    let size = 0;
    // Destroying the request would take the connection with it, and the caller would never hear why.
    for await (const chunk of source.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      this.#total += chunk.length;
      checkByteCount(size);
      this.checkTotal(this.#total);
      yield chunk;
    }
  }
}

async function receiveParts(request: Request, saver: Saver, maxFiles: number): Promise<Received> {
  const saving: Promise<Upload>[] = [];
  let key: Promise<Upload> | undefined;
  const fields = new Map<string, string>();
  const malformed = (error: unknown) =>
    new Problem("bad-request", `the multipart body is broken (${messageOf(error)})`);
  let parser: busboy.Busboy;
  try {
    parser = busboy({
      headers: request.headers,
      defParamCharset: "utf8",
      limits: { files: maxFiles, fields: 20, fieldSize: 100_000 },
    });
  } catch (error) {
    throw malformed(error);
  }
  try {
    await new Promise((resolve, reject) => {
      parser.on("field", (name, value) => fields.set(name, value));
      parser.on("file", (field, stream, { filename }) => {
        stream.on("error", (error) => reject(malformed(error)));
        if (field === "key" && !key) {
          key = saver.save(stream, "key");
          return key.catch(reject);
        }
        if (field !== "file") return stream.resume();
        saving.push(saver.save(stream, filename ?? "upload"));
        saving[saving.length - 1].catch(reject);
      });
      parser.on("filesLimit", () =>
        reject(new Problem("too-large", `this route takes at most ${maxFiles} file${maxFiles > 1 ? "s" : ""}`)),
      );
      parser.on("error", (error) => reject(malformed(error))).on("close", resolve);
      request.on("error", (error) => reject(malformed(error))).pipe(parser);
    });
    return { files: await Promise.all(saving), fields: Object.fromEntries(fields), key: await key };
  } finally {
    request.unpipe(parser);
    parser.destroy();
    await Promise.allSettled([...saving, key]);
  }
}

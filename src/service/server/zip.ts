import { pipeline } from "node:stream/promises";
import type { Response } from "express";
import { ZipFile } from "yazl";
import type { Entry } from "../jobs/archive.ts";

/** Streams a zip as a download. */
export async function sendZip(response: Response, name: string, entries: Entry[]): Promise<void> {
  const zip = new ZipFile();
  // A file may be removed while it is being sent; the download then breaks off, and cannot pass for whole.
  zip.on("error", (error) => response.destroy(error));
  for (const entry of entries) {
    const options = { compress: !/\.(png|jpg)$/.test(entry.name) };
    if ("path" in entry) zip.addFile(entry.path, entry.name, options);
    else zip.addBuffer(Buffer.from(entry.content), entry.name, options);
  }
  zip.end();
  await pipeline(zip.outputStream, response.attachment(`${name}.zip`));
}

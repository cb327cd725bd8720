// What Hugging Face's `imagefolder` loader reads.
import { join } from "node:path";
import { ZipFile } from "yazl";
import { type Records, recordsIn, type SampleRecord, type Split } from "../set/record.ts";
import { streamFile } from "./stream-file.ts";

const METADATA = "metadata.jsonl";
/** Images are compressed already, and a fixed time and mode keep the bytes the same from run to run. */
const ENTRY = { compress: false, mtime: new Date(2000, 0), forceDosTimestamp: true, mode: 0o100644 };

const lineOf = ({ image, label, writer, split }: SampleRecord): string =>
  `${JSON.stringify({ file_name: image, text: label, writer, split })}\n`;

export function writeMetadata(out: string, records: Records): Promise<void> {
  async function* lines(): AsyncGenerator<string> {
    for await (const record of records()) yield lineOf(record);
  }
  return streamFile(join(out, METADATA), lines());
}

/**
 * A split's images and metadata as one archive. The loader takes `coco/train` or `shards/train-00000.tar` for a split,
 * finds no labels there, and fails on an empty one. Only a file with this very name comes before those in its search.
 */
export async function writeSplitArchive(out: string, split: Split, records: Records): Promise<void> {
  const [images, lines]: string[][] = [[], []];
  for await (const record of recordsIn(split, records)) {
    images.push(record.image);
    lines.push(lineOf(record));
  }
  if (images.length === 0) return;
  const zip = new ZipFile();
  const failure = new Promise<never>((_, reject) => zip.on("error", reject));
  zip.addBuffer(Buffer.from(lines.join("")), METADATA, ENTRY);
  for (const image of images) zip.addFile(join(out, image), image, ENTRY);
  zip.end();
  await Promise.race([streamFile(join(out, "data", `${split}-00000-of-00001.zip`), zip.outputStream), failure]);
}

import { join } from "node:path";
import type { Records, SampleRecord } from "../set/record.ts";
import { streamFile } from "./stream-file.ts";

async function* linesOf(records: Records, format: (record: SampleRecord) => string): AsyncGenerator<string> {
  for await (const record of records()) yield `${format(record)}\n`;
}

/** `labels.tsv`: a name, a tab and a label. Labels hold neither tabs nor line ends, so nothing is quoted. */
export function writeLabels(out: string, records: Records): Promise<void> {
  return streamFile(
    join(out, "labels.tsv"),
    linesOf(records, ({ name, label }) => `${name}\t${label}`),
  );
}

/** `metadata.jsonl`, as Hugging Face's `imagefolder` reads it. */
export function writeMetadata(out: string, records: Records): Promise<void> {
  const format = ({ image, label, writer, split }: SampleRecord) =>
    JSON.stringify({ file_name: image, text: label, writer, split });
  return streamFile(join(out, "metadata.jsonl"), linesOf(records, format));
}

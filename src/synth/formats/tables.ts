import { join } from "node:path";
import type { Records } from "../set/record.ts";
import { streamFile } from "./stream-file.ts";

/** `labels.tsv`: a name, a tab and a label. Labels hold neither tabs nor line ends, so nothing is quoted. */
export function writeLabels(out: string, records: Records): Promise<void> {
  async function* lines(): AsyncGenerator<string> {
    for await (const { name, label } of records()) yield `${name}\t${label}\n`;
  }
  return streamFile(join(out, "labels.tsv"), lines());
}

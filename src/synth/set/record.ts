import type { Box } from "../../image/geometry.ts";
import type { Tally } from "../brush/painter.ts";
import type { LineProblem } from "../errors.ts";

export const SPLITS = ["train", "validation", "test"] as const;
export type Split = (typeof SPLITS)[number];

/** What a set's index files need to know of one sample. Paths are from the set's folder, with forward slashes. */
export interface SampleRecord {
  name: string;
  label: string;
  writer: string;
  split: Split;
  image: string;
  width: number;
  height: number;
  /** Its files, by the extension that each has in a shard. */
  files: Record<string, string>;
  objects: { category: string; box: Box; visibility?: number }[];
  /** Questions of the bank that were passed over for this page. */
  problems: LineProblem[];
  /** How often a symbol failed its check, and was drawn again. The first release did not count. */
  redrawn?: number;
  /** If it was painted by the brush. */
  tally?: Tally;
}

/** Reads a set's records from the start, each time that it is called. */
export type Records = () => AsyncIterable<SampleRecord>;

export async function* recordsIn(split: Split, records: Records): AsyncGenerator<SampleRecord> {
  for await (const record of records()) if (record.split === split) yield record;
}

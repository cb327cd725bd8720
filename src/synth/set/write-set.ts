import type { z } from "zod";
import { InputError } from "../../base/errors.ts";
import { CLASSES } from "../../layout/detector.ts";
import type { Tally } from "../brush/painter.ts";
import type { LineProblem } from "../errors.ts";
import { writeCoco } from "../formats/coco.ts";
import { writeContactSheet } from "../formats/contact-sheet.ts";
import { writeMetadata, writeSplitArchive } from "../formats/image-folder.ts";
import { writeShards } from "../formats/shards.ts";
import { writeLabels } from "../formats/tables.ts";
import { readContent } from "./content.ts";
import { Journal } from "./journal.ts";
import { checked, type SetSettings, setOptionsSchema } from "./options.ts";
import { recipesOf } from "./recipe.ts";
import { type Records, SPLITS } from "./record.ts";
import type { Job } from "./samples.ts";
import { makeInOrder } from "./threads.ts";

export type SetOptions = z.input<typeof setOptionsSchema> & {
  /** Stops the run. What is finished is kept, and the same call goes on from there. */
  signal?: AbortSignal;
  onProgress?(done: number, count: number): void;
  /** Called once for each line that cannot be written. */
  onProblem?(problem: LineProblem): void;
};

export interface SetReport {
  /** The samples in the folder. */
  count: number;
  /** How many of them an earlier run had made. */
  resumed: number;
  problems: LineProblem[];
  /** How often in this run a symbol failed its check, and was drawn again. */
  redrawn: number;
  /** If text was painted by the brush: what became of the words of this run. */
  tally?: Tally;
}

const DEFAULT_COUNTS = { math: 100, text: 100, exam: 10 };
const BATCH_SIZES = { math: 12, text: 6, exam: 1 };

/** Writes a labelled set. The same options give the same bytes, whatever the number of workers or interruptions. */
export async function writeSet({ signal, onProgress, onProblem, ...options }: SetOptions): Promise<SetReport> {
  const given = checked(setOptionsSchema, options);
  const settings = { ...given, look: given.look ?? (given.kind === "exam" ? "photo" : "clean"), lines: undefined };
  const problems = new Map<number, LineProblem>();
  const report = (problem: LineProblem) => {
    if (!problems.has(problem.line)) onProblem?.(problem);
    problems.set(problem.line, problem);
  };
  const { labels, bank, pictures } = await readContent(given, report);
  const count = settings.count ?? labels?.length ?? DEFAULT_COUNTS[settings.kind];

  const journal = await Journal.open(settings.out, await recipesOf(settings, [labels, bank, pictures]));
  const resumed = journal.length;
  if (resumed > count) {
    throw new InputError(
      "unreadable",
      `the folder ${settings.out} already holds ${resumed} samples, more than ${count}`,
    );
  }
  const batches = batchesOf(resumed, count, BATCH_SIZES[settings.kind], labels);
  let redrawn = 0;
  let tally: Tally | undefined;
  for await (const record of makeInOrder({ settings, bank, pictures }, batches)) {
    journal.add(record);
    record.problems.forEach(report);
    redrawn += record.redrawn ?? 0;
    if (record.tally) tally = added(record.tally, tally);
    onProgress?.(journal.length, count);
    signal?.throwIfAborted();
  }
  await writeIndexes(settings, () => journal.records());
  return {
    count,
    resumed,
    redrawn,
    problems: [...problems.values()].sort((a, b) => a.line - b.line),
    ...(tally && { tally }),
  };
}

function added({ dropped, drawn }: Tally, to?: Tally): Tally {
  return { dropped: dropped + (to?.dropped ?? 0), drawn: drawn + (to?.drawn ?? 0) };
}

/** The batches that hold the samples from `first` up to `end`. Where a batch starts depends on neither. */
function* batchesOf(first: number, end: number, size: number, labels?: string[]): Generator<Job[]> {
  for (let start = first - (first % size); start < end && first < end; start += size) {
    const indices = Array.from({ length: size }, (_, i) => start + i);
    yield indices.map((index) => ({
      index,
      label: labels?.[index % labels.length],
      wanted: index >= first && index < end,
    }));
  }
}

async function writeIndexes({ out, kind, formats }: SetSettings, records: Records): Promise<void> {
  const isExam = kind === "exam";
  const categories = new Set<string>(isExam ? CLASSES : []);
  const hasCoco = isExam || formats.includes("coco");
  if (hasCoco) for await (const { objects } of records()) for (const { category } of objects) categories.add(category);
  for (const split of SPLITS) {
    if (hasCoco) await writeCoco(out, split, records, [...categories]);
    if (formats.includes("shards")) await writeShards(out, split, records);
    if (hasCoco || formats.includes("shards")) await writeSplitArchive(out, split, records);
  }
  await writeContactSheet(out, records, isExam ? "pages" : "lines");
  await writeMetadata(out, records);
  if (!isExam) await writeLabels(out, records);
}

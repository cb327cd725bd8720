import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { pack } from "tar-stream";
import { type Records, recordsIn, type SampleRecord, type Split } from "../set/record.ts";
import { pageSummary } from "./page-summary.ts";
import { streamFile } from "./stream-file.ts";

const SAMPLES_PER_SHARD = 1000;

/** WebDataset shards, `shards/SPLIT-00000.tar` and on. A sample's files share its name, and its label is `NAME.txt`. */
export async function writeShards(out: string, split: Split, records: Records): Promise<void> {
  let samples: SampleRecord[] = [];
  let number = 0;
  const flush = async () => {
    await writeShard(join(out, "shards", `${split}-${`${number++}`.padStart(5, "0")}.tar`), out, samples);
    samples = [];
  };
  for await (const record of recordsIn(split, records)) {
    if (samples.push(record) === SAMPLES_PER_SHARD) await flush();
  }
  if (samples.length > 0) await flush();
}

async function writeShard(path: string, out: string, samples: SampleRecord[]): Promise<void> {
  const tar = pack();
  // A fixed time keeps the bytes the same from run to run. Waiting for each entry keeps one file in memory.
  const add = (name: string, content: Buffer) =>
    new Promise<void>((resolve, reject) => {
      tar.entry({ name, mtime: new Date(0) }, content, (error) => (error ? reject(error) : resolve()));
    });

  async function fill(): Promise<void> {
    for (const { name, label, files } of samples) {
      await add(`${name}.txt`, Buffer.from(label));
      for (const [extension, file] of Object.entries(files)) {
        const content = await readFile(join(out, file));
        // Loaders parse what is called `.json`, and cannot give one type to all of a page's labels.
        if (extension === "json") await add(`${name}.json`, Buffer.from(pageSummary(JSON.parse(content.toString()))));
        await add(`${name}.${extension === "json" ? "labels" : extension}`, content);
      }
    }
    tar.finalize();
  }

  await Promise.all([streamFile(path, tar as AsyncIterable<Uint8Array>), fill().catch((error) => tar.destroy(error))]);
}

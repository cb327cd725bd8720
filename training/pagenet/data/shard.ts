import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LABELS, MAX_DEPTH, STEPS, STYLES } from "../../../src/recognition/glyphs/vocabulary.ts";
import type { Sample } from "./sample.ts";

/** Starts one pair of files in a folder of samples, and gives the means to add to it. */
export function openShard(folder: string, name: string): (samples: Sample[]) => void {
  mkdirSync(folder, { recursive: true });
  const vocabulary = { labels: LABELS, styles: STYLES, steps: STEPS, depth: MAX_DEPTH };
  writeFileSync(join(folder, "vocabulary.json"), `${JSON.stringify(vocabulary)}\n`);
  const [pixelFile, labelFile] = ["u8", "jsonl"].map((extension) => join(folder, `${name}.${extension}`));
  for (const file of [pixelFile, labelFile]) writeFileSync(file, "");
  return (samples) => {
    // The pixels go first, so that a trainer can start on a shard that is still growing.
    appendFileSync(pixelFile, Buffer.concat(samples.flatMap(({ layers }) => layers.map((layer) => layer.data))));
    const records = samples.map(({ layers, ...labels }) => ({
      ...labels,
      shape: [layers.length, layers[0].height, layers[0].width],
    }));
    appendFileSync(labelFile, records.map((record) => `${JSON.stringify(record)}\n`).join(""));
  };
}

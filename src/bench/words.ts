import { scoreWords } from "../eval/words.ts";
import { createOcr } from "../lib/ocr/engine.ts";
import { findOcrFiles } from "../lib/ocr/files.ts";
import { readPlainly, textOf } from "../lib/ocr/recognise.ts";
import { WorkerPool } from "../lib/runtime/pool.ts";
import { LineReader } from "../words/reader.ts";
import { labelledSamples, openPicture } from "../words/samples.ts";
import { stripsOf } from "../words/strip.ts";
import { WordsReader } from "../words/words-reader.ts";

/** The character error of each way to read a folder of labelled words or lines. */
export async function benchWords(folder: string): Promise<void> {
  const pool = new WorkerPool();
  const load = (path: string) => pool.model(path);
  const [{ recognise }, ours, both] = [createOcr(findOcrFiles(), load), new LineReader(), new WordsReader()];
  const rows = [];
  for (const { path, text: truth } of await labelledSamples(folder)) {
    const { pixels } = await openPicture(path);
    const [strip] = await stripsOf(pixels, 1);
    const [plain, cutOut] = await Promise.all([
      readPlainly(pixels, [0, 0, pixels.width, pixels.height], recognise),
      strip ? readPlainly(pixels, strip.box, recognise) : [],
    ]);
    const shipped = strip && (await both.read(strip.ink, cutOut, load));
    const readings = {
      "PP-OCR": textOf(plain),
      "PP-OCR on the line's box": textOf(cutOut),
      ours: strip && (await ours.read(strip.ink, load)).text,
      shipped: shipped?.text,
    };
    rows.push({ truth, readings });
  }
  await pool.close();
  for (const way of Object.keys(rows[0].readings) as (keyof (typeof rows)[number]["readings"])[]) {
    const { scores } = scoreWords(rows.map(({ truth, readings }) => ({ name: "", truth, read: readings[way] ?? "" })));
    console.log(JSON.stringify({ way, ...scores }));
  }
}

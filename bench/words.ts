import { scoreWords } from "../src/eval/words.ts";
import { createOcr } from "../src/recognition/ocr/engine.ts";
import { findOcrFiles } from "../src/recognition/ocr/files.ts";
import { readPlainly, textOf } from "../src/recognition/ocr/recognise.ts";
import { lineCropsOf } from "../src/recognition/words/line-crops.ts";
import { LineReader } from "../src/recognition/words/reader.ts";
import { labelledSamples, openPicture } from "../src/recognition/words/samples.ts";
import { WordsReader } from "../src/recognition/words/words-reader.ts";
import { WorkerPool } from "../src/runtime/pool.ts";

/** The character error of each way to read a folder of labelled words or lines. */
export async function benchWords(folder: string): Promise<void> {
  const pool = new WorkerPool();
  const load = (path: string) => pool.model(path);
  const [{ recognise }, ours, both] = [createOcr(findOcrFiles(), load), new LineReader(), new WordsReader()];
  const rows = [];
  for (const { path, text: truth } of await labelledSamples(folder)) {
    const { pixels } = await openPicture(path);
    const [lineCrop] = await lineCropsOf(pixels, 1);
    const [plain, cutOut] = await Promise.all([
      readPlainly(pixels, [0, 0, pixels.width, pixels.height], recognise),
      lineCrop ? readPlainly(pixels, lineCrop.box, recognise) : [],
    ]);
    const shipped = lineCrop && (await both.read(lineCrop.ink, cutOut, load));
    const readings = {
      "PP-OCR": textOf(plain),
      "PP-OCR on the line's box": textOf(cutOut),
      ours: lineCrop && (await ours.read(lineCrop.ink, load)).text,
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

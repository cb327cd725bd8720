import { groupBy, runsOf } from "../src/base/lists.ts";
import { maxBy } from "../src/base/stats.ts";
import { percent } from "../src/eval/canon.ts";
import { crop, type Raster } from "../src/image/raster.ts";
import { upright } from "../src/recognition/words/list/upright.ts";
import { type Example, WordList } from "../src/recognition/words/list/word-list.ts";
import { LineReader } from "../src/recognition/words/reader.ts";
import { labelledSamples, lineCropOfSample } from "../src/recognition/words/samples.ts";
import type { ModelLoader } from "../src/runtime/model.ts";
import { WorkerPool } from "../src/runtime/pool.ts";

const [WORDS, EXAMPLES, LEAST_LETTERS] = [14, 8, 4];
/** In a line crop's columns, from a letter's place. */
const MARGIN = 10;

/** Teaches a list of the commonest words in one folder of lines or words, and reads them in another's. */
export async function benchWordList(teaching: string, testing: string): Promise<void> {
  const pool = new WorkerPool(1);
  const [reader, load] = [new LineReader(), (path: string) => pool.model(path)];
  const taught = [...groupBy(await wordsIn(teaching, reader, load), ({ text }) => text).values()]
    .sort((a, b) => b.length - a.length)
    .slice(0, WORDS)
    .flatMap((own) => own.filter((_, at) => at % Math.floor(own.length / EXAMPLES || 1) === 0).slice(0, EXAMPLES));
  const tests = (await wordsIn(testing, reader, load)).filter(({ text }) => taught.some((one) => one.text === text));

  const list = new WordList(taught);
  const stood = taught.map(({ text, ink }) => ({ text, ink: upright(ink) }));
  const ways: Record<string, (ink: Raster) => Promise<string | undefined>> = {
    nearestPixels: async (ink) => nearest(upright(ink), stood)?.text,
    gabor: async (ink) => list.rank(ink)[0].text,
    withReader: async (ink) => list.rank(ink, await reader.read(ink, load))[0].text,
  };
  const result: Record<string, unknown> = { words: [...new Set(taught.map(({ text }) => text))], tests: tests.length };
  for (const [name, read] of Object.entries(ways)) {
    let right = 0;
    for (const { text, ink } of tests) if ((await read(ink)) === text) right++;
    result[name] = percent(right, tests.length);
  }
  await pool.close();
  console.log(JSON.stringify(result));
}

function nearest({ data }: Raster, examples: Example[]): Example | undefined {
  return maxBy(examples, ({ ink }) => -data.reduce((total, value, at) => total + (value - ink.data[at]) ** 2, 0));
}

/** A line is cut where the reader finds its spaces, if it finds as many as the label has. */
async function wordsIn(folder: string, reader: LineReader, load: ModelLoader): Promise<Example[]> {
  const words: Example[] = [];
  for (const sample of await labelledSamples(folder)) {
    const [ink, texts] = [await lineCropOfSample(sample), sample.text.split(" ")];
    const { letters } = await reader.read(ink, load);
    const runs = runsOf(letters, (a, b) => a.text !== " " && b.text !== " ").filter(([{ text }]) => text !== " ");
    if (texts.length === 1) words.push({ text: texts[0], ink });
    if (texts.length === 1 || runs.length !== texts.length) continue;
    for (const [at, run] of runs.entries())
      words.push({
        text: texts[at],
        ink: crop(ink, [run[0].x - MARGIN, 0, run[run.length - 1].x + MARGIN, ink.height]),
      });
  }
  return words.filter(({ text }) => /^\p{L}+$/u.test(text) && text.length >= LEAST_LETTERS);
}

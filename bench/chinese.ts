import { distance } from "fastest-levenshtein";
import sharp from "sharp";
import { Random } from "../src/base/random.ts";
import { fromSharp } from "../src/image/raster.ts";
import { Inkgraph } from "../src/index.ts";
import { createOcr } from "../src/recognition/ocr/engine.ts";
import { findOcrFiles } from "../src/recognition/ocr/files.ts";
import { LINE_HEIGHT } from "../src/recognition/ocr/recognise.ts";
import { WorkerPool } from "../src/runtime/pool.ts";

const LINE_LENGTH = 8;

/** One of GB 2312's first level, which holds the commonest. At random, so that no context helps the reader. */
const anyCharacter = (random: Random) =>
  new TextDecoder("gbk").decode(Uint8Array.of(0xb0 + random.index(39), 0xa1 + random.index(94)));

/** The share of generated Chinese characters that PP-OCR reads back. Each line has a writer of its own. */
export async function benchChinese(lines = 150): Promise<void> {
  const [engine, pool] = [new Inkgraph({ workers: 1 }), new WorkerPool(1)];
  const { recognise } = createOcr(findOcrFiles(), (path) => pool.model(path));
  for (const look of ["clean", "photo"] as const) {
    const random = new Random(0);
    let errors = 0;
    for (let seed = 0; seed < lines; seed++) {
      const text = Array.from({ length: LINE_LENGTH }, () => anyCharacter(random)).join("");
      const { png } = await engine.synth.text(text, { seed, look });
      const read = await recognise(await fromSharp(sharp(png).greyscale().resize({ height: LINE_HEIGHT }), 1));
      errors += distance(text, read.map((character) => character.text).join(""));
    }
    console.log(JSON.stringify({ look, readBack: Number((100 - (100 * errors) / (lines * LINE_LENGTH)).toFixed(1)) }));
  }
  await Promise.all([engine.close(), pool.close()]);
}

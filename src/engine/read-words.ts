import { containEach } from "../base/contain.ts";
import type { WordsResult } from "../export/words-schema.ts";
import type { Box } from "../image/geometry.ts";
import type { Input } from "../input/bytes.ts";
import { createOcr } from "../recognition/ocr/engine.ts";
import type { OcrFiles } from "../recognition/ocr/files.ts";
import { readPlainly } from "../recognition/ocr/recognise.ts";
import { lineCropsOf } from "../recognition/words/line-crops.ts";
import { openPicture } from "../recognition/words/samples.ts";
import type { WordsReader } from "../recognition/words/words-reader.ts";
import type { ModelLoader } from "../runtime/model.ts";

/** A line that is read less surely than this gets a warning. */
const DOUBTFUL = 0.7;

export async function readWords(
  input: Input,
  reader: WordsReader,
  files: OcrFiles,
  load: ModelLoader,
  signal?: AbortSignal,
): Promise<WordsResult> {
  const { pixels, width } = await openPicture(input);
  const { recognise } = createOcr(files, load);
  const lineCrops = (await lineCropsOf(pixels)).sort((a, b) => a.box[1] - b.box[1]);
  const read = async ({ ink, box }: (typeof lineCrops)[number]) => {
    const [chosen, ...alternatives] = await reader.choose(ink, load);
    const words = chosen ?? (await reader.read(ink, await readPlainly(pixels, box, recognise), load));
    return { ...words, box: box.map((edge) => Math.round((edge * width) / pixels.width)) as Box, alternatives };
  };
  const warnings: string[] = [];
  const onFault = (cause: string) => warnings.push(`a line could not be read (${cause})`);
  const lines = (await containEach(lineCrops, read, onFault)).filter(({ text }) => text !== "");
  signal?.throwIfAborted();
  for (const [at, { confidence }] of lines.entries())
    if (confidence < DOUBTFUL) warnings.push(`line ${at + 1} is hard to read`);
  if (lines.length === 0 && warnings.length === 0) warnings.push("the image holds no words");
  return { version: 1, text: lines.map(({ text }) => text).join("\n"), lines, warnings };
}

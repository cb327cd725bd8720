// Cuts a folder of handwriting into line crops for the trainers: `node make-line-crops.js FOLDER OUT [unlabelled]`.

import { messageOf } from "../../../src/base/errors.ts";
import { type LineCrop, lineCropsOf } from "../../../src/recognition/words/line-crops.ts";
import {
  labelledSamples,
  openPicture,
  type Sample,
  unlabelledSamples,
} from "../../../src/recognition/words/samples.ts";
import { writeLineCrops } from "./line-crop-files.ts";

const [folder, out, unlabelled] = process.argv.slice(2);

async function cut(sample: Sample): Promise<(Sample & Pick<LineCrop, "ink">)[]> {
  try {
    const lineCrops = await lineCropsOf((await openPicture(sample.path)).pixels, unlabelled ? Infinity : 1);
    if (lineCrops.length === 0) throw new Error("it holds no handwriting");
    return lineCrops.map(({ ink }) => ({ ...sample, ink }));
  } catch (error) {
    console.error(`${sample.path} is passed over: ${messageOf(error)}`);
    return [];
  }
}

try {
  const lineCrops = [];
  for (const sample of await (unlabelled ? unlabelledSamples : labelledSamples)(folder))
    lineCrops.push(...(await cut(sample)));
  if (lineCrops.length === 0) throw new Error(`${folder} holds no handwriting`);
  writeLineCrops(out, lineCrops);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}

// Cuts a folder of handwriting into strips for the trainers: `node make-strips.js FOLDER OUT [unlabelled]`.

import { messageOf } from "../../base/errors.ts";
import { labelledSamples, openPicture, type Sample, unlabelledSamples } from "../../words/samples.ts";
import { type Strip, stripsOf } from "../../words/strip.ts";
import { writeStrips } from "./strip-files.ts";

const [folder, out, unlabelled] = process.argv.slice(2);

async function cut(sample: Sample): Promise<(Sample & Pick<Strip, "ink">)[]> {
  try {
    const strips = await stripsOf((await openPicture(sample.path)).pixels, unlabelled ? Infinity : 1);
    if (strips.length === 0) throw new Error("it holds no handwriting");
    return strips.map(({ ink }) => ({ ...sample, ink }));
  } catch (error) {
    console.error(`${sample.path} is passed over: ${messageOf(error)}`);
    return [];
  }
}

try {
  const strips = [];
  for (const sample of await (unlabelled ? unlabelledSamples : labelledSamples)(folder))
    strips.push(...(await cut(sample)));
  if (strips.length === 0) throw new Error(`${folder} holds no handwriting`);
  writeStrips(out, strips);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}

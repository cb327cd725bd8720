// Writes what `pen.identify` judges, in the hands of writers that the pen never saw: `node style-samples.js DATA OUT`.
import { writeFileSync } from "node:fs";
import { type Formula, treeOf } from "../../../src/ink/formula.ts";
import { writeLatex } from "../../../src/latex/write.ts";
import { WorkerPool } from "../../../src/runtime/pool.ts";
import { parseLabel } from "../../../src/synth/hand/line.ts";
import { inventStyle, styleFromGlyphs } from "../../../src/synth/hand/style.ts";
import { type Draw, write } from "../../../src/synth/hand/write.ts";
import { Writer } from "../../../src/synth/hand/writer.ts";
import { Pen } from "../../../src/synth/pen/pen.ts";
import { toShape } from "../../../src/synth/pen/shape.ts";
import { randomFor } from "../../../src/synth/seeds.ts";
import { splitWriters } from "./drawings.ts";

/** Each writer's expressions are parted three ways: the style's samples, a real test, and the classifier's training. */
const SHOWN = 6;
const REAL_TESTS = 5;
const GENERATED = 30;

const [data, out] = process.argv.slice(2);
const workers = new WorkerPool(1);
const pen = new Pen((path) => workers.model(path));
const random = randomFor("style");
const { training, heldOut } = splitWriters(data);
const withoutSamples: Draw = (orders) => pen.draw(orders.map((order) => ({ ...order, sample: undefined })));

const samples: object[] = [];
function add(set: string, writer: number, { glyphs }: Formula): void {
  const usable = glyphs.filter((glyph) => pen.canRead(glyph));
  const encoded = usable.map(({ label, strokes }) => ({ label, form: strokes.length - 1, shape: toShape(strokes) }));
  if (usable.length > 0) samples.push({ set, writer, glyphs: encoded });
}

for (const [number, written] of heldOut.entries()) {
  const own = random.shuffled(written);
  const shown = own.splice(0, SHOWN).flatMap(({ glyphs }) => glyphs);
  for (const [i, expression] of own.entries()) add(i < REAL_TESTS ? "real" : "training", number, expression);
  const writer = await Writer.of(pen, styleFromGlyphs(shown));
  for (let i = 0; i < GENERATED; i++) {
    // Other people's formulas, so that what is written gives no hint of who wrote it.
    const node = parseLabel("math", writeLatex(treeOf(random.pick(training))));
    add("generated", number, await write(node, writer, random));
    add("generated as if no symbol had been shown", number, await write(node, writer, random, withoutSamples));
    add("invented writers", number, await write(node, await Writer.of(pen, inventStyle(random.index(1e9))), random));
  }
}
await workers.close();
writeFileSync(out, JSON.stringify(samples));

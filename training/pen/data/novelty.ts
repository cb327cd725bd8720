// Prints how near the pen's drawings come to the ones that it has seen, beside new real ones: `node novelty.js DATA`.

import { groupBy } from "../../../src/base/lists.ts";
import { quantile } from "../../../src/base/stats.ts";
import type { Glyph } from "../../../src/ink/formula.ts";
import { WorkerPool } from "../../../src/runtime/pool.ts";
import { inventStyle, type Style, styleFromGlyphs } from "../../../src/synth/hand/style.ts";
import { Writer } from "../../../src/synth/hand/writer.ts";
import { Pen } from "../../../src/synth/pen/pen.ts";
import { shapeDistance, toShape } from "../../../src/synth/pen/shape.ts";
import { randomFor } from "../../../src/synth/seeds.ts";
import { readDrawings, splitWriters } from "./drawings.ts";

const COUNT = 2000;
const SHOWN = 6;

const [data] = process.argv.slice(2);
const workers = new WorkerPool(1);
const pen = new Pen((path) => workers.model(path));
const random = randomFor("novelty");

/** The distance from each glyph to the nearest of `seen` with its label and number of strokes, if there is one. */
function nearest(glyphs: Glyph[], seen: Glyph[]): number[] {
  const formOf = ({ label, strokes }: Glyph) => `${label} ${strokes.length}`;
  const forms = groupBy(
    seen.map((glyph) => ({ glyph, shape: toShape(glyph.strokes) })),
    ({ glyph }) => formOf(glyph),
  );
  return glyphs.flatMap((glyph) => {
    const shape = toShape(glyph.strokes);
    const others = forms.get(formOf(glyph))?.filter((other) => other.glyph !== glyph) ?? [];
    return others.length > 0 ? [Math.min(...others.map((other) => shapeDistance(shape, other.shape)))] : [];
  });
}

/** The same symbols again, by the pen. */
async function redraw(glyphs: Glyph[], styleOf: () => Style): Promise<Glyph[]> {
  const redrawn: Glyph[] = [];
  for (const { label } of glyphs) {
    const [strokes] = await pen.draw([(await Writer.of(pen, styleOf())).order(label, random)]);
    redrawn.push({ label, strokes });
  }
  return redrawn;
}

function report(name: string, real: number[], generated: number[]): void {
  const describe = (distances: number[]) =>
    [0.01, 0.5].map((share) => quantile(distances, share).toFixed(3)).join(" / ");
  console.log(`${name} (1st percentile / median): real ${describe(real)}, generated ${describe(generated)}`);
}

const drawings = readDrawings(data);
const { heldOut } = splitWriters(data);
const glyphsOf = (formulas: { glyphs: Glyph[] }[]) =>
  formulas.flatMap(({ glyphs }) => glyphs).filter((glyph) => pen.canRead(glyph));
const anyone = () => inventStyle(random.index(1e9));
const common = new Set(drawings.filter(({ writer }) => writer).map(({ label }) => label));
for (const [name, real] of [
  ["common symbols, to the training set", glyphsOf(heldOut.flat())],
  ["rare symbols, to the training set", drawings.filter(({ label }) => !common.has(label))],
] as const) {
  const some = random.shuffled<Glyph>(real).slice(0, COUNT);
  report(name, nearest(some, drawings), nearest(await redraw(some, anyone), drawings));
}

const [real, generated]: number[][] = [[], []];
for (const written of heldOut) {
  const [shown, later] = [
    glyphsOf(written.slice(0, SHOWN)),
    glyphsOf(written.slice(SHOWN)).slice(0, COUNT / heldOut.length),
  ];
  const style = styleFromGlyphs(shown);
  real.push(...nearest(later, shown));
  generated.push(...nearest(await redraw(later, () => style), shown));
}
report("a given hand, to its samples", real, generated);
await workers.close();

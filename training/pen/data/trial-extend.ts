// Writes a training folder with a subset's expressions and generated ones: `node trial-extend.js SUBSET PEN HOW OUT`.
// HOW is `pen`, a number of steps for it, or `pasting` for real drawings of the symbols in the same layouts.

import { groupBy } from "../../../src/base/lists.ts";
import type { Random } from "../../../src/base/random.ts";
import { type Formula, treeOf } from "../../../src/ink/formula.ts";
import { mapPoints } from "../../../src/ink/strokes.ts";
import { usualLabel } from "../../../src/latex/aliases.ts";
import { isValidTree } from "../../../src/latex/tree.ts";
import { writeLatex } from "../../../src/latex/write.ts";
import { WorkerPool } from "../../../src/runtime/pool.ts";
import { inventFormula } from "../../../src/synth/content/formulas.ts";
import { UnwritableError } from "../../../src/synth/errors.ts";
import { parseLabel } from "../../../src/synth/hand/line.ts";
import { inventStyle } from "../../../src/synth/hand/style.ts";
import { drawTogether } from "../../../src/synth/hand/together.ts";
import { type Draw, write } from "../../../src/synth/hand/write.ts";
import { Writer } from "../../../src/synth/hand/writer.ts";
import { type Node, symbolsOf } from "../../../src/synth/notation/nodes.ts";
import { partsOf } from "../../../src/synth/pen/composites.ts";
import { Pen } from "../../../src/synth/pen/pen.ts";
import { fromShape } from "../../../src/synth/pen/shape.ts";
import { randomFor } from "../../../src/synth/seeds.ts";
import { rename } from "../../mathnet/data/augment.ts";
import { readExpressions } from "../../mathnet/data/corpus.ts";
import { GlyphPool } from "../../mathnet/data/glyph-pool.ts";
import { graft } from "../../mathnet/data/recombine.ts";
import { readDrawings } from "./drawings.ts";
import { writeTrialFolder } from "./trial-folder.ts";

const GENERATED = 16_000;
/** The trainer picks repeated formulas less often, so this makes about a quarter of its examples real. */
const REAL_COPIES = 16;
const MADE_UP_SHARE = 0.35;
/** The height of a digit in the real ink. */
const SCALE = 110;
const AT_ONCE = 32;

const [subset, penFolder, how, out] = process.argv.slice(2);
const real = readExpressions(subset);
const known = new GlyphPool(real.flatMap(({ glyphs }) => glyphs));
const workers = new WorkerPool(1);
const pen = new Pen((path) => workers.model(path), penFolder);

function pasting(): Draw {
  // A drawing of one point has no size to scale.
  const sized = readDrawings(subset).filter(({ shape }) => shape.some((value) => value !== 0));
  const drawings = groupBy(sized, ({ label }) => label);
  const random = randomFor("pasting");
  return async (orders) =>
    orders.map(({ label }) => {
      const { shape, strokes } = random.pick(drawings.get(label) ?? []);
      return fromShape(shape, strokes.length);
    });
}

/** A made-up formula, or a real one with parts of others grafted on and some symbols changed. */
function content(random: Random): string {
  const some = () => treeOf(random.pick(real));
  const latex = random.chance(MADE_UP_SHARE)
    ? inventFormula(random)
    : writeLatex(rename(graft(some(), some(), random), 0.4, known, random));
  return latex.replace(/\\int(?=_)/g, () => (random.chance(0.5) ? "\\int\\limits" : "\\int"));
}

/** A pen that saw only the subset knows only its symbols. */
function writable(latex: string): Node | undefined {
  try {
    const node = parseLabel("math", latex);
    const labels = symbolsOf(node).flatMap(({ label }) => partsOf(label)?.map(([part]) => part) ?? label);
    return labels.every((label) => pen.knows(label)) ? node : undefined;
  } catch (error) {
    if (error instanceof UnwritableError) return undefined;
    throw error;
  }
}

/** Undefined for a formula outside the recogniser's vocabulary. */
async function generate(seed: number, draw: Draw): Promise<Formula | undefined> {
  const random = randomFor("trial", seed);
  const style = { ...inventStyle(seed), neatness: random.between(0.2, 0.6), slant: random.normal(3) };
  const node = writable(content(random));
  if (!node) return undefined;
  const { glyphs, edges } = await write(node, await Writer.of(pen, style), random, draw);
  const formula = {
    edges,
    glyphs: glyphs.map(({ label, strokes }) => ({
      // CROHME has one label for both kinds of dot.
      label: label === "\\cdot" ? "." : usualLabel(label),
      // Every other point is enough, and halves the trainer's memory.
      strokes: mapPoints(
        strokes.map((stroke) => stroke.filter((_, i) => i % 2 === 0)),
        (x, y) => [SCALE * x, SCALE * y],
      ),
    })),
  };
  return formula.glyphs.every(({ label }) => known.has(label)) && isValidTree(treeOf(formula)) ? formula : undefined;
}

const draw = how === "pasting" ? pasting() : drawTogether(pen, Number(how) || undefined);
const generated: Formula[] = [];
for (let seed = 0; generated.length < GENERATED; seed += AT_ONCE) {
  const formulas = await Promise.all(Array.from({ length: AT_ONCE }, (_, at) => generate(seed + at, draw)));
  generated.push(...formulas.filter((formula) => formula !== undefined));
}
await workers.close();
writeTrialFolder(out, [...Array.from({ length: REAL_COPIES }, () => real).flat(), ...generated]);

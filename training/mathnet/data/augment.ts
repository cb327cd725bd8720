import type { Random } from "../../../src/base/random.ts";
import { median } from "../../../src/base/stats.ts";
import { centreOf, heightOf, widthOf } from "../../../src/image/geometry.ts";
import { aspectOf, type Formula, fitInto, type Glyph, strokesOf } from "../../../src/ink/formula.ts";
import { boundsOf, longerSide, mapPoints, typicalSize } from "../../../src/ink/strokes.ts";
import type { SymbolTree } from "../../../src/latex/tree.ts";
import type { Donor, GlyphPool } from "./glyph-pool.ts";

/** Symbols that sit alike on the line and play a like part, so that one can take another's place. */
const STAND_INS = [
  "0 1 2 3 4 5 6 7 8 9",
  "a c e m n o r s u v w x z \\alpha \\pi \\sigma \\tau \\omega",
  "b d h i k l t \\theta \\lambda \\delta A B C D E F G H I J K L M N O P Q R S T U V W X Y Z \\Delta \\Omega",
  "g j p q y \\gamma \\mu \\rho \\eta",
  "f \\beta \\phi \\psi \\xi",
  "+ \\times \\div \\pm",
  "= < > \\leq \\geq \\neq \\in",
  "\\sin \\cos \\tan",
].map((group) => group.split(" "));

/** How far a donor's aspect may be from that of the box it must fill, as a ratio. */
const MAX_MISFIT = 1.7;

/**
 * Rewrites a formula with other writers' symbols, in the same boxes. With `renaming` above 0, that share of its
 * symbols become other symbols too, which keeps the model from learning the training formulas by heart.
 */
export function borrowGlyphs(formula: Formula, pool: GlyphPool, renaming: number, random: Random): Formula {
  // One person writes a symbol much the same way each time.
  const hand = new Map<string, Donor>();
  const glyphs = formula.glyphs.map((glyph) => {
    const box = boundsOf(glyph.strokes);
    const aspect = aspectOf(box);
    const fits = (donor: Donor) => Math.abs(Math.log(donor.aspect / aspect)) < Math.log(MAX_MISFIT);
    let donor = hand.get(glyph.label);
    if (!donor || !fits(donor) || random.chance(0.3)) {
      const label = donor?.label ?? (random.chance(renaming) ? standInFor(glyph.label, pool, random) : glyph.label);
      donor = pool.pick(label, random, aspect);
      hand.set(glyph.label, donor);
    }
    return fits(donor) ? fitInto(donor, box) : glyph;
  });
  return { glyphs, edges: formula.edges };
}

/** Real ink at the generator's scale, with digits about 1 high and the baseline near y = 0. */
export function inDigits({ glyphs, edges }: Formula): Formula {
  const tall = glyphs.filter(({ label }) => /^[\dA-Zbdfhk]$/.test(label));
  const boxes = (tall.length > 0 ? tall : glyphs).map(({ strokes }) => boundsOf(strokes));
  const whole = boundsOf(strokesOf(glyphs));
  const unit = Math.max(median(boxes.map(heightOf)), heightOf(whole) / 5, widthOf(whole) / 30) || 1;
  const baseline = median(boxes.map((box) => box[3]));
  const scaled = ({ label, strokes }: Glyph) => ({
    label,
    strokes: mapPoints(strokes, (x, y) => [(x - whole[0]) / unit, (y - baseline) / unit]),
  });
  return { edges, glyphs: glyphs.map(scaled) };
}

/** The tree with a share of its labels changed, each in all of its places. */
export function rename({ labels, edges }: SymbolTree, share: number, pool: GlyphPool, random: Random): SymbolTree {
  const names = new Map(labels.map((label) => [label, random.chance(share) ? standInFor(label, pool, random) : label]));
  return { labels: labels.map((label) => names.get(label) ?? label), edges };
}

function standInFor(label: string, pool: GlyphPool, random: Random): string {
  const standIn = random.pick(STAND_INS.find((group) => group.includes(label)) ?? [label]);
  return pool.has(standIn) ? standIn : label;
}

/** Bends each symbol a little, then slants, turns and stretches the whole. `strength` 1 is usual. */
export function distort({ glyphs, edges }: Formula, strength: number, random: Random): Formula {
  const strokes = strokesOf(glyphs);
  const unit = typicalSize(strokes);
  // A long line is rarely written as far off level as a short one.
  const turn = random.normal(strength * Math.min(0.07, (0.5 * unit) / (widthOf(boundsOf(strokes)) || 1) + 0.015));
  const slant = random.normal(0.13 * strength);
  const stretch = random.factor(0.15 * strength);
  return {
    edges,
    glyphs: glyphs.map((glyph) => ({
      label: glyph.label,
      strokes: mapPoints(bend(glyph, unit, strength, random), (x, y) => [stretch * x + slant * y, y + turn * x]),
    })),
  };
}

function bend({ strokes }: Glyph, unit: number, strength: number, random: Random) {
  const box = boundsOf(strokes);
  const [centreX, centreY] = centreOf(box);
  // Fraction bars and root signs must go on covering what they cover.
  const size = Math.min(longerSide(box), 1.2 * unit);
  const noise = (deviation: number) => random.normal(deviation * strength * size);
  const [halfWidth, halfHeight] = [Math.max(widthOf(box), size, 1e-6) / 2, Math.max(heightOf(box), size, 1e-6) / 2];
  const terms = () => [noise(0.035), noise(0.04), noise(0.04), noise(0.03), noise(0.03), noise(0.03)];
  const [alongX, alongY] = [terms(), terms()];
  const shift = (k: number[], u: number, v: number) =>
    k[0] + k[1] * u + k[2] * v + k[3] * u * v + k[4] * (u * u - 0.5) + k[5] * (v * v - 0.5);
  // Now and then a symbol is well off the line, or of the wrong size.
  const [offset, swell] = random.chance(0.15) ? [noise(0.1), noise(0.08)] : [0, 0];
  alongY[0] += offset;
  alongX[1] += swell * Math.min(1, widthOf(box) / (size || 1));
  alongY[2] += swell;
  return strokes.flatMap((stroke) => {
    const [slipX, slipY] = [noise(0.02), noise(0.02)];
    return mapPoints([stroke], (x, y) => {
      const u = (x - centreX) / halfWidth;
      const v = (y - centreY) / halfHeight;
      return [x + slipX + shift(alongX, u, v), y + slipY + shift(alongY, u, v)];
    });
  });
}

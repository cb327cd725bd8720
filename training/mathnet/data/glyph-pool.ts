import type { Random } from "../../../src/base/random.ts";
import { aspectOf, type Glyph } from "../../../src/ink/formula.ts";
import { boundsOf } from "../../../src/ink/strokes.ts";

export interface Donor extends Glyph {
  aspect: number;
}

/** Every drawing of every symbol, to write formulas with other people's hands. */
export class GlyphPool {
  readonly #donors = new Map<string, Donor[]>();

  constructor(glyphs: Iterable<Glyph>) {
    for (const glyph of glyphs) {
      const donors = this.#donors.get(glyph.label) ?? [];
      donors.push({ ...glyph, aspect: aspectOf(boundsOf(glyph.strokes)) });
      this.#donors.set(glyph.label, donors);
    }
  }

  has(label: string): boolean {
    return this.#donors.has(label);
  }

  /** A random drawing of the symbol; with `aspect`, the nearest in shape of a few. */
  pick(label: string, random: Random, aspect?: number): Donor {
    const donors = this.#donors.get(label);
    if (!donors) throw new Error(`No drawing of ${label} in the training data`);
    if (aspect === undefined) return random.pick(donors);
    const misfit = (donor: Donor) => Math.abs(Math.log(donor.aspect / aspect));
    const few = [random.pick(donors), random.pick(donors), random.pick(donors), random.pick(donors)];
    return few.reduce((best, donor) => (misfit(donor) < misfit(best) ? donor : best));
  }
}

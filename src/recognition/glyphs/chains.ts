import { maxBy, mean } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import { fromLeft } from "./glyph.ts";

/** In heights of a digit: how far a glyph's axis may be off its line's, and the widest gap inside a chain. */
export interface Reach {
  step: number;
  gap: number;
}

/** How many glyphs back a line's axis is measured. */
const MEMORY = 5;
/** In heights of a digit: the step that each of those glyphs makes up for, so that a line wins over a stray glyph. */
const LENGTH_BONUS = 0.05;

/** Joins glyphs into runs of one line each, from left to right. `mayBridge` lets a wider gap pass. */
export function chainsOf<G extends Glyph>(
  glyphs: readonly G[],
  reach: Reach,
  mayBridge: (before: G, after: G) => boolean = () => false,
): G[][] {
  const chains: { glyphs: G[]; right: number; axis: number; digit: number }[] = [];
  for (const glyph of glyphs.toSorted((a, b) => a.box[0] - b.box[0])) {
    const near = chains.filter(
      (chain) =>
        Math.abs(chain.axis - glyph.axis) < reach.step * Math.max(chain.digit, glyph.digit) &&
        (glyph.box[0] - chain.right < reach.gap * chain.digit || mayBridge(chain.glyphs.at(-1) as G, glyph)),
    );
    // Of two that fit, the longer is the line, and the other a stray glyph beside it.
    let chain = maxBy(
      near,
      (one) => LENGTH_BONUS * Math.min(one.glyphs.length, MEMORY) - Math.abs(one.axis - glyph.axis) / one.digit,
    );
    if (!chain) {
      chain = { glyphs: [], right: -Infinity, axis: glyph.axis, digit: glyph.digit };
      chains.push(chain);
    }
    chain.glyphs.push(glyph);
    chain.right = Math.max(chain.right, glyph.box[2]);
    const recent = chain.glyphs.slice(-MEMORY);
    const trusted = (value: (one: G) => number) =>
      mean(recent.map((one) => one.objectness * value(one))) / mean(recent.map(({ objectness }) => objectness));
    chain.axis = trusted(({ axis }) => axis);
    chain.digit = trusted(({ digit }) => digit);
  }
  return chains.map((chain) => fromLeft(chain.glyphs));
}

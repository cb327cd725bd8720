import { runsOf } from "../../base/lists.ts";
import { maxBy, mean } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import { fromLeft, gapBetween } from "./glyph.ts";

/** In heights of a digit: how far a glyph's axis may be off its line's, and the widest gap inside a chain. */
export interface Reach {
  step: number;
  gap: number;
}

/** How many glyphs back a line's axis is measured. */
const MEMORY = 5;
/** In heights of a digit: the step that each of those glyphs makes up for, so that a line wins over a stray glyph. */
const LENGTH_BONUS = 0.05;
/** A column's edge is where so many other lines start, within so many digits' height, after a gap of the same. */
const [EDGE_LINES, EDGE_PLAY] = [6, 0.4];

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

/** Parts the chains that run over a narrow gutter into the next column or page. */
export function partedAtColumns<G extends Glyph>(chains: readonly G[][]): G[][] {
  const starts = chains.map(([first]) => first.box[0]);
  const opensColumn = ({ box: [x], digit }: G) => {
    const play = EDGE_PLAY * digit;
    if (starts.filter((start) => Math.abs(start - x) < play).length < EDGE_LINES) return false;
    const isInGutter = ({ box }: G) => box[0] < x - play && box[2] > x - play;
    return chains.filter((chain) => chain.some(isInGutter)).length <= 1;
  };
  return chains.flatMap((chain) =>
    runsOf(chain, (before, after) => gapBetween(before, after) < EDGE_PLAY || !opensColumn(after)),
  );
}

// How unlike two words' segments are: those of each direction and zone are paired in order, by dynamic programming.

import { groupBy } from "../../../base/lists.ts";
import { clamp, mean, sum } from "../../../base/stats.ts";
import type { Segment } from "./segments.ts";

/** The least tolerance of a segment's place. */
export const SPREAD = { x: 3, y: 2.5 };
/** In spreads: nearness is full within the first, and falls evenly to none at the second. */
const [NEAR, FAR] = [1, 3];
/** Lengths within this ratio count as the same, since no hand repeats a stroke exactly. */
const SAME_LENGTH = 1.25;
/** The shares of a match that place and length make up. They add up to 1, so that a perfect one costs nothing. */
const WEIGHTS = { x: 0.45, y: 0.3, length: 0.25 };
/** The price, for each pixel of its length, of leaving a segment without a partner. */
export const UNMATCHED = 0.5;
/** The rows at which the small letters' zone starts and ends, and how far a partner may lie outside a zone. */
const [BODY_TOP, BODY_BOTTOM, OVERLAP] = [16, 35, 8];

/** A segment that has learnt how far its like stray. */
export interface Feature extends Segment {
  spread?: typeof SPREAD;
}

export const nearness = (distance: number, spread: number): number =>
  clamp((FAR * spread - Math.abs(distance)) / ((FAR - NEAR) * spread), 0, 1);

export const likeness = (a: number, b: number): number => Math.min(1, (SAME_LENGTH * Math.min(a, b)) / Math.max(a, b));

export function pairCost(own: Segment, { x, y, length, spread = SPREAD }: Feature): number {
  const membership =
    WEIGHTS.x * nearness(own.x - x, spread.x) +
    WEIGHTS.y * nearness(own.y - y, spread.y) +
    WEIGHTS.length * likeness(own.length, length);
  return own.length * (1 - membership);
}

interface Pairing {
  cost: number;
  pairs: [own: Segment, partner: Feature][];
}

/** The cheapest pairing that keeps both orders. Several segments may share a partner. */
export function pairInOrder(own: readonly Segment[], others: readonly Feature[]): Pairing {
  // The best so far that uses no partner after each one, with none at all first.
  let best: Pairing[] = Array(others.length + 1).fill({ cost: 0, pairs: [] });
  for (const segment of own) {
    const next = best.map(({ cost, pairs }) => ({ cost: cost + UNMATCHED * segment.length, pairs }));
    for (const [at, partner] of others.entries()) {
      const cost = best[at + 1].cost + pairCost(segment, partner);
      if (cost < next[at + 1].cost) next[at + 1] = { cost, pairs: [...best[at + 1].pairs, [segment, partner]] };
      if (next[at].cost < next[at + 1].cost) next[at + 1] = next[at];
    }
    best = next;
  }
  return best[others.length];
}

const zoneAt = (y: number) => (y < BODY_TOP ? 0 : y < BODY_BOTTOM ? 1 : 2);

function pairingsOf(word: readonly Segment[], template: readonly Feature[]): Pairing[] {
  const groups = groupBy(word, ({ direction, y }) => `${direction} ${zoneAt(y)}`);
  return [...groups.values()].map((own) => {
    const [direction, zone] = [own[0].direction, zoneAt(own[0].y)];
    const isNear = ({ y }: Feature) => zoneAt(y - OVERLAP) <= zone && zone <= zoneAt(y + OVERLAP);
    return pairInOrder(
      own,
      template.filter((feature) => feature.direction === direction && isNear(feature)),
    );
  });
}

/** From 0, where each word explains all of the other, to 1. */
export function distanceBetween(first: readonly Feature[], second: readonly Feature[]): number {
  const costs = [...pairingsOf(first, second), ...pairingsOf(second, first)].map(({ cost }) => cost);
  return sum(costs) / (UNMATCHED * sum([...first, ...second].map(({ length }) => length)) || 1);
}

/** Moves each feature to the mean of the examples' segments that pair with it, and gives it their spread. */
export function refined(template: readonly Feature[], examples: readonly Segment[][]): Feature[] {
  const pairs = examples.flatMap((example) => pairingsOf(example, template).flatMap((pairing) => pairing.pairs));
  const matches = groupBy(pairs, ([, partner]) => partner);
  const features = template.map((feature) => {
    const like = matches.get(feature)?.map(([segment]) => segment) ?? [feature];
    const [x, y, length] = (["x", "y", "length"] as const).map((key) => mean(like.map((segment) => segment[key])));
    const spreadOf = (key: "x" | "y", middle: number) =>
      Math.max(SPREAD[key], Math.sqrt(mean(like.map((segment) => (segment[key] - middle) ** 2))));
    return { direction: feature.direction, x, y, length, spread: { x: spreadOf("x", x), y: spreadOf("y", y) } };
  });
  return features.sort((a, b) => a.x - b.x);
}

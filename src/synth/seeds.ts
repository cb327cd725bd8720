import { createHash } from "node:crypto";
import { Random } from "../base/random.ts";

type Key = string | number;

export function seedOf(...keys: Key[]): number {
  return createHash("sha256").update(JSON.stringify(keys)).digest().readUInt32LE();
}

/** Chance that depends on its keys alone, so that neither the order of work nor its thread can change it. */
export function randomFor(...keys: Key[]): Random {
  return new Random(seedOf(...keys));
}

/** A whole number from `low` to `high`, both included. */
export function integer(random: Random, low: number, high: number): number {
  return low + random.index(high - low + 1);
}

export function pickWeighted<T>(random: Random, items: readonly T[], weightOf: (item: T) => number): T {
  const weights = items.map(weightOf);
  let remaining = random.between(0, 1) * weights.reduce((sum, weight) => sum + weight, 0);
  for (const [index, weight] of weights.entries()) {
    remaining -= weight;
    if (remaining < 0) return items[index];
  }
  return items[items.length - 1];
}

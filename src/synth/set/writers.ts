import type { Random } from "../../base/random.ts";
import { sum } from "../../base/stats.ts";
import { adjusted, inventStyle, type Style } from "../hand/style.ts";
import { randomFor, seedOf } from "../seeds.ts";
import type { SetSettings } from "./options.ts";
import { SPLITS, type Split } from "./record.ts";

/** Multiples of this fall evenly between 0 and 1, so that even a small set is split near its shares. */
const GOLDEN = 0.618033988749895;
/** The share of writers in photos who crowd their symbols until they touch. */
const CRAMPED = 0.25;

/** Who writes a sample. The split follows from the writer, so no two splits share one. */
export function writerOf(index: number, settings: SetSettings): { name: string; split: Split; style: Style } {
  const { style, seed, writers, look } = settings;
  const number = style ? 0 : index % writers;
  const invented = inventStyle(seedOf(seed, "writer", number));
  const own = style ?? (look === "photo" ? hurried(invented, randomFor(seed, "haste", number)) : invented);
  return { name: `w${number}`, split: splitOf(number, settings.split), style: adjusted(own, settings) };
}

/** Pupils write less evenly on paper than volunteers do on a tablet. */
export function hurried(style: Style, random: Random): Style {
  const spacing = random.chance(CRAMPED) ? random.between(0.35, 0.55) : random.between(0.5, 1);
  return { ...style, spacing, slant: 3 + random.normal(5), neatness: random.between(0.3, 0.7) };
}

function splitOf(writer: number, shares: number[]): Split {
  const place = ((writer * GOLDEN) % 1) * sum(shares);
  return SPLITS[shares.findIndex((_, i) => place < sum(shares.slice(0, i + 1)))];
}

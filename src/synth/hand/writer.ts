import { InputError } from "../../base/errors.ts";
import { groupBy } from "../../base/lists.ts";
import type { Random } from "../../base/random.ts";
import { sum } from "../../base/stats.ts";
import { gaussianNoise, noiseNear } from "../pen/noise.ts";
import type { Order, Pen, Sample, Vector } from "../pen/pen.ts";
import { SHAPE_LENGTH } from "../pen/shape.ts";
import { pickWeighted, randomFor } from "../seeds.ts";
import type { Style } from "./style.ts";

/** How often a writer draws a symbol in their usual number of strokes. */
const USUAL_FORM = 0.9;
/** The network's memory grows with the samples that it reads at once, and a style may hold any number. */
const BATCH = 1000;

/** One of a style's writers, as the pen sees them. */
interface Source {
  weight: number;
  seed: number;
  vector: Vector;
  shown: Map<string, Sample[]>;
}

/** A style made ready for a pen. */
export class Writer {
  readonly #vector: Vector;

  private constructor(
    readonly pen: Pen,
    readonly style: Style,
    private readonly sources: Source[],
  ) {
    const total = sum(sources.map(({ weight }) => weight));
    const blend = sources[0].vector.map((_, i) => sum(sources.map(({ weight, vector }) => weight * vector[i])) / total);
    this.#vector = pen.edited(blend, style);
  }

  static async of(pen: Pen, style: Style): Promise<Writer> {
    return new Writer(pen, style, await Promise.all(style.writers.map((writer) => enrol(pen, writer))));
  }

  /** What to ask the pen for, to get this symbol as this writer might draw it once more. */
  order(label: string, random: Random): Order {
    const { neatness } = this.style;
    const { seed, shown } = pickWeighted(random, this.sources, ({ weight }) => weight);
    const samples = shown.get(label);
    const habit = randomFor(seed, "shape", label);
    // What keeps a symbol alike from one time to the next is the writer's samples of it, or else a noise of their own.
    const noise = noiseNear(gaussianNoise(habit, SHAPE_LENGTH), samples ? 0 : 0.6 + 0.38 * neatness, random);
    return {
      label,
      writer: this.#vector,
      sample: samples && random.pick(samples),
      // Weaker noise leads to more typical shapes.
      noise: noise.map((value) => value * (0.72 + 0.6 * (1 - neatness) ** 2)),
      random: !samples && random.chance(USUAL_FORM) ? habit : random,
    };
  }

  /** How far this writer strays from most in some measure of layout, in deviations. Real writers are taken as usual. */
  habit(measure: string): number {
    const invented = this.sources.filter(({ shown }) => shown.size === 0);
    const total = sum(this.sources.map(({ weight }) => weight));
    return sum(invented.map(({ seed, weight }) => randomFor(seed, measure).normal(weight / total)));
  }
}

async function enrol(pen: Pen, { weight, seed, samples }: Style["writers"][number]): Promise<Source> {
  if (samples.length === 0) return { weight, seed, vector: pen.inventWriter(randomFor(seed)), shown: new Map() };
  const usable = samples.filter((glyph) => pen.canRead(glyph));
  if (usable.length === 0) throw new InputError("unreadable", "the style's samples hold no symbol that the pen knows");
  const read: Sample[] = [];
  for (let at = 0; at < usable.length; at += BATCH) read.push(...(await pen.read(usable.slice(at, at + BATCH))));
  return { weight, seed, vector: pen.writerOf(read), shown: groupBy(read, ({ label }) => label) };
}

import { InputError } from "../../base/errors.ts";
import { groupBy } from "../../base/lists.ts";
import { Random } from "../../base/random.ts";
import { clamp, sum } from "../../base/stats.ts";
import { gaussianNoise, noiseNear } from "../pen/noise.ts";
import type { Order, Pen, Sample, Vector } from "../pen/pen.ts";
import { SHAPE_LENGTH } from "../pen/shape.ts";
import { pickWeighted, randomFor } from "../seeds.ts";
import type { Style } from "./style.ts";

/** How often a writer draws a symbol in their usual number of strokes. */
const USUAL_FORM = 0.9;
/** The strength of the neatest noise. A shown symbol needs more, since the pull toward its sample takes some away. */
const [NEAT_NOISE, SHOWN_NOISE] = [0.8, 1.1];
/** Of invented writers, about a fifth never join their letters, and as many always do. */
const [USUAL_JOINING, JOINING_SPREAD] = [0.5, 0.55];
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
  readonly #total: number;

  private constructor(
    readonly pen: Pen,
    readonly style: Style,
    private readonly sources: Source[],
  ) {
    this.#total = sum(sources.map(({ weight }) => weight));
    const blend = sources[0].vector.map(
      (_, i) => sum(sources.map(({ weight, vector }) => weight * vector[i])) / this.#total,
    );
    this.#vector = pen.edited(blend, style);
  }

  static async of(pen: Pen, style: Style): Promise<Writer> {
    return new Writer(pen, style, await Promise.all(style.writers.map((writer) => enrol(pen, writer))));
  }

  /** What to ask the pen for, to get this symbol as this writer might draw it once more. */
  order(label: string, random: Random): Order {
    const { neatness } = this;
    const { seed, shown } = pickWeighted(random, this.sources, ({ weight }) => weight);
    const samples = shown.get(label);
    const luck = random.index(2 ** 31);
    const retry = (attempt: number) => {
      const [habit, chance] = [randomFor(seed, "shape", label, attempt), new Random(luck + attempt)];
      // What keeps a symbol alike from one time to the next is the writer's samples of it, or else a noise of their own.
      const noise = noiseNear(gaussianNoise(habit, SHAPE_LENGTH), samples ? 0 : 0.6 + 0.38 * neatness, chance);
      return {
        // Weaker noise leads to more typical shapes.
        noise: noise.map((value) => value * ((samples ? SHOWN_NOISE : NEAT_NOISE) + 0.6 * (1 - neatness) ** 2)),
        random: !samples && chance.chance(USUAL_FORM) ? habit : chance,
      };
    };
    return { label, writer: this.#vector, sample: samples && random.pick(samples), ...retry(0), retry };
  }

  get neatness(): number {
    return this.style.neatness;
  }

  /** The share of their letters, and of a Chinese character's strokes, that run on into the next. */
  get joining(): number {
    return this.style.joining ?? clamp(JOINING_SPREAD * this.habit("joining") + USUAL_JOINING * this.#invented, 0, 1);
  }

  /** How far this writer strays from most in some measure of layout, in deviations. Real writers are taken as usual. */
  habit(measure: string): number {
    const invented = this.sources.filter(({ shown }) => shown.size === 0);
    return sum(invented.map(({ seed, weight }) => randomFor(seed, measure).normal(weight / this.#total)));
  }

  /** A number from 0 to 1 that is always the same for this writer and this matter. */
  whim(matter: string): number {
    return randomFor(this.sources[0].seed, matter).between(0, 1);
  }

  get #invented(): number {
    return sum(this.sources.map(({ shown, weight }) => (shown.size === 0 ? weight / this.#total : 0)));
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

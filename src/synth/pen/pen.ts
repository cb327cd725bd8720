import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ModelError, messageOf } from "../../base/errors.ts";
import { packageFile } from "../../base/package-files.ts";
import type { Random } from "../../base/random.ts";
import { mean, sum } from "../../base/stats.ts";
import type { Glyph } from "../../ink/formula.ts";
import type { Stroke } from "../../ink/strokes.ts";
import type { Model, ModelLoader, Tensor } from "../../runtime/model.ts";
import type { Measures } from "../layout/measures.ts";
import { pickWeighted } from "../seeds.ts";
import { gaussianNoise } from "./noise.ts";
import { sampleEuler } from "./sampler.ts";
import { samplingTimes } from "./schedule.ts";
import { fromShape, MAX_STROKES, SHAPE_LENGTH, steadied, toShape } from "./shape.ts";

export const SHIPPED_PEN = packageFile("models/pen");
const EMPHASIS = 1.7;
/** How far each step turns from its own heading toward a writer's drawing of the symbol. At 1 it would copy it. */
const PULL = 0.5;
/** Added to the logit of the number of strokes that such a drawing has. */
const SAME_FORM = 6;
/** If none of so many drawings of a symbol passes the check, the clearest is kept. */
const MAX_TRIES = 6;

export type Vector = readonly number[];

/** A real drawing, as the pen has read it. */
export interface Sample {
  label: string;
  shape: Vector;
  /** The number of strokes, less one. */
  form: number;
  code: Vector;
  /** The writer's vector that it implies. */
  writer: Vector;
}

/** One symbol to draw. */
export interface Order {
  label: string;
  writer: Vector;
  /** The writer's own drawing of this symbol, if they showed one. */
  sample?: Sample;
  noise: Vector;
  /** Decides the number of strokes. */
  random: Random;
  /** What to draw from in their place, if the tries before this one fail the check. */
  retry(attempt: number): Pick<Order, "noise" | "random">;
  onRetry?(): void;
}

/** How far a hand is moved from its own, in deviations of real writers. */
export interface Traits {
  width?: number;
  roundness?: number;
}

interface Attempt {
  strokes: Stroke[];
  /** Below 0, it is less clearly its symbol than a label needs. */
  margin: number;
}

interface Description {
  symbols: string[];
  /** How many steps it takes unless it is told otherwise. */
  steps: number;
  /** A Gaussian over the vectors of real writers, and for each trait the way to one deviation more of it. */
  writers: { mean: number[]; spread: number[][] } & Record<keyof Traits, number[]>;
}

/** The learned pen: a model folder's networks, and the spacing that was measured beside them. */
export class Pen {
  readonly measures: Measures;
  readonly #steps: number;
  readonly #writers: Description["writers"];
  readonly #symbols: Map<string, number>;
  readonly #enrol: Model;
  readonly #plan: Model;
  readonly #denoise: Model;
  readonly #check: Model;

  constructor(load: ModelLoader, folder = SHIPPED_PEN) {
    const { symbols, steps, writers } = readVersioned<Description>(join(folder, "pen.json"), 2);
    this.measures = readVersioned<{ measures: Measures }>(join(folder, "layout.json"), 1).measures;
    this.#steps = steps;
    this.#writers = writers;
    this.#symbols = new Map(symbols.map((label, index) => [label, index]));
    [this.#enrol, this.#plan, this.#denoise, this.#check] = ["enrol", "plan", "denoise", "check"].map((name) =>
      load(join(folder, `${name}.onnx`)),
    );
  }

  knows(label: string): boolean {
    return this.#symbols.has(label);
  }

  canRead({ label, strokes }: Glyph): boolean {
    return this.knows(label) && strokes.length <= MAX_STROKES;
  }

  inventWriter(random: Random): Vector {
    const { mean: usual, spread } = this.#writers;
    const noise = gaussianNoise(random, usual.length);
    return usual.map((centre, i) => centre + sum(spread[i].map((weight, j) => weight * noise[j])));
  }

  /** The writer whom some drawings imply. A mean of rough estimates is too bland, so it is pushed outward. */
  writerOf(samples: readonly Sample[]): Vector {
    const averageAt = (i: number) => mean(samples.map(({ writer }) => writer[i]));
    return this.#writers.mean.map((usual, i) => usual + EMPHASIS * (averageAt(i) - usual));
  }

  edited(writer: Vector, { width = 0, roundness = 0 }: Traits): Vector {
    return writer.map((value, i) => value + width * this.#writers.width[i] + roundness * this.#writers.roundness[i]);
  }

  async read(glyphs: readonly Glyph[]): Promise<Sample[]> {
    const shapes = glyphs.map(({ strokes }) => toShape(strokes));
    const forms = glyphs.map(({ strokes }) => strokes.length - 1);
    const inputs = { shapes: matrix(shapes), symbols: this.#indices(glyphs), forms: integers(forms) };
    const outputs = await this.#enrol.run(inputs);
    const [codes, writers] = [rowsOf(outputs.codes), rowsOf(outputs.writers)];
    return glyphs.map(({ label }, i) => ({
      label,
      shape: shapes[i],
      form: forms[i],
      code: codes[i],
      writer: writers[i],
    }));
  }

  /** New strokes for each order, with the longer side from about -1 to 1. What is not clearly its symbol is drawn again. */
  async draw(orders: readonly Order[], steps = this.#steps): Promise<Stroke[][]> {
    const best = orders.map((): Attempt => ({ strokes: [], margin: -Infinity }));
    let open = [...orders.keys()];
    for (let attempt = 0; attempt < MAX_TRIES && open.length > 0; attempt++) {
      if (attempt > 0) for (const at of open) orders[at].onRetry?.();
      const asked = open.map((at) => (attempt > 0 ? { ...orders[at], ...orders[at].retry(attempt) } : orders[at]));
      for (const [i, drawn] of (await this.#attempt(asked, steps)).entries())
        if (!(drawn.margin < best[open[i]].margin)) best[open[i]] = drawn;
      open = open.filter((at) => best[at].margin < 0);
    }
    return best.map(({ strokes }) => strokes);
  }

  /** Each step is one run of the largest network. */
  async #attempt(orders: readonly Order[], steps: number): Promise<Attempt[]> {
    const symbols = this.#indices(orders);
    const plan = await this.#plan.run({
      symbols,
      writers: matrix(orders.map(({ writer }) => writer)),
      samples: matrix(orders.map(({ writer, sample }) => sample?.code ?? writer.map(() => 0))),
    });
    const forms = rowsOf(plan.forms).map((logits, i) => formOf(orders[i], logits));
    const fixed = { contexts: plan.contexts, symbols, forms: integers(forms) };
    const denoise = async (data: Float32Array, now: number, then: number) => {
      const shapes = { data, dims: [orders.length, SHAPE_LENGTH] };
      const { clean } = await this.#denoise.run({ ...fixed, shapes, times: matrix(orders.map(() => [now, then])) });
      return towardSamples(clean.data as Float32Array, orders, forms);
    };
    const shapes = await sampleEuler(denoise, matrix(orders.map(({ noise }) => noise)).data, samplingTimes(steps));
    const lines = forms.map((form, i) => steadied(shapes.subarray(i * SHAPE_LENGTH, (i + 1) * SHAPE_LENGTH), form + 1));
    const { margins } = await this.#check.run({ shapes: matrix(lines), symbols, forms: fixed.forms });
    return lines.map((line, i) => ({ strokes: fromShape(line, forms[i] + 1), margin: Number(margins.data[i]) }));
  }

  #indices(items: readonly { label: string }[]): Tensor {
    return integers(
      items.map(({ label }) => {
        const index = this.#symbols.get(label);
        if (index === undefined) throw new ModelError(`the pen was not trained on ${label}`);
        return index;
      }),
    );
  }
}

function formOf({ sample, random }: Order, planned: Vector): number {
  const logits = planned.map((logit, form) => logit + (form === sample?.form ? SAME_FORM : 0));
  return pickWeighted(random, [...logits.keys()], (form) => Math.exp(logits[form] - Math.max(...logits)));
}

function towardSamples(shapes: Float32Array, orders: readonly Order[], forms: number[]): Float32Array {
  for (const [at, { sample }] of orders.entries()) {
    if (sample?.form !== forms[at]) continue;
    const shape = shapes.subarray(at * SHAPE_LENGTH, (at + 1) * SHAPE_LENGTH);
    for (const [i, value] of sample.shape.entries()) shape[i] += PULL * (value - shape[i]);
  }
  return shapes;
}

function readVersioned<T>(path: string, version: number): T {
  try {
    const content = JSON.parse(readFileSync(path, "utf8"));
    if (content.version !== version) throw new Error(`its version is ${content.version}, not ${version}`);
    return content;
  } catch (error) {
    throw new ModelError(`the model file ${path} is missing or damaged (${messageOf(error)})`);
  }
}

function matrix(rows: readonly ArrayLike<number>[]): Tensor<Float32Array> {
  const data = new Float32Array(rows.length * rows[0].length);
  for (const [at, row] of rows.entries()) data.set(row, at * row.length);
  return { data, dims: [rows.length, rows[0].length] };
}

const integers = (values: number[]): Tensor => ({ data: Int32Array.from(values), dims: [values.length] });

function rowsOf({ data, dims: [rows, columns] }: Tensor): Vector[] {
  const values = Array.from(data as Float32Array);
  return Array.from({ length: rows }, (_, i) => values.slice(i * columns, (i + 1) * columns));
}

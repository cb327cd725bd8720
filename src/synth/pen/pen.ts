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
const EMPHASIS = 1.4;
/** How far the noise is shifted toward a writer's own drawing. Much more would copy it. */
const PULL = 0.5;
/** Added to the logit of the number of strokes that such a drawing has. */
const SAME_FORM = 6;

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
}

/** How far a hand is moved from its own, in deviations of real writers. */
export interface Traits {
  width?: number;
  roundness?: number;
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

  constructor(load: ModelLoader, folder = SHIPPED_PEN) {
    const { symbols, steps, writers } = readVersioned<Description>(join(folder, "pen.json"), 2);
    this.measures = readVersioned<{ measures: Measures }>(join(folder, "layout.json"), 1).measures;
    this.#steps = steps;
    this.#writers = writers;
    this.#symbols = new Map(symbols.map((label, index) => [label, index]));
    [this.#enrol, this.#plan, this.#denoise] = ["enrol", "plan", "denoise"].map((name) =>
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

  /** New strokes for each order, with the longer side from about -1 to 1. Each step is one run of the largest network. */
  async draw(orders: readonly Order[], steps = this.#steps): Promise<Stroke[][]> {
    if (orders.length === 0) return [];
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
      return clean.data as Float32Array;
    };
    const shapes = await sampleEuler(
      denoise,
      matrix(orders.map((order, i) => startOf(order, forms[i]))).data,
      samplingTimes(steps),
    );
    return forms.map((form, i) => {
      const shape = shapes.subarray(i * SHAPE_LENGTH, (i + 1) * SHAPE_LENGTH);
      return fromShape(steadied(shape, form + 1), form + 1);
    });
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

function startOf({ noise, sample }: Order, form: number): Vector {
  return sample?.form === form ? noise.map((value, i) => value + PULL * sample.shape[i]) : noise;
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

function matrix(rows: readonly Vector[]): Tensor<Float32Array> {
  const data = new Float32Array(rows.length * rows[0].length);
  let at = 0;
  for (const row of rows) for (const value of row) data[at++] = value;
  return { data, dims: [rows.length, rows[0].length] };
}

const integers = (values: number[]): Tensor => ({ data: Int32Array.from(values), dims: [values.length] });

function rowsOf({ data, dims: [rows, columns] }: Tensor): Vector[] {
  const values = Array.from(data as Float32Array);
  return Array.from({ length: rows }, (_, i) => values.slice(i * columns, (i + 1) * columns));
}

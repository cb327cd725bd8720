import { join } from "node:path";
import { z } from "zod";
import { readModelJson } from "../../../base/model-json.ts";
import { indexOfMax } from "../../../base/stats.ts";
import { type Box, grow, overlapOf } from "../../../image/geometry.ts";
import { RELATIONS } from "../../../latex/tree.ts";
import type { ModelLoader, Tensor } from "../../../runtime/model.ts";
import { FEATURES_SUFFIX } from "../../../runtime/paddle/features.ts";
import { findOcrFiles } from "../../ocr/files.ts";
import { vocabularySchema } from "../model-folder.ts";
import { rowsOf } from "../networks.ts";
import { NOT_A_SYMBOL } from "../vocabulary.ts";
import { forTextRecogniser, type Picture } from "./picture.ts";
import { STYLES, type Style } from "./styles.ts";

/** As in training: the least score of a proposal. */
const LEAST_SCORE = 0.15;
/** The channels that the text recogniser's features are brought to, on a grid of 8 pixels. */
const TEXT_CHANNELS = 96;
/** Two proposals that share this much of their union are of one symbol. */
const SAME_SYMBOL = 0.65;
const NEVER = -1e3;

/** The places where the detector finds that a symbol may be, from left to right. */
export interface Detection {
  picture: Picture;
  /** In the networks' pixels. */
  boxes: Box[];
  scores: number[];
  maps: { fine: Tensor; middle: Tensor };
}

/** What the parser makes of each proposal. */
export interface Proposals {
  vocabulary: readonly string[];
  /** In the source picture's pixels. */
  boxes: Box[];
  /** The logit that it is a symbol, and no stray ink or second find of one. */
  objectness: number[];
  /** `[proposal][label]`, as logarithms of probabilities. */
  labels: number[][];
  styles: Style[];
  /** `[child][parent]`, as logits. A proposal's own index stands for being the root. */
  parents: number[][];
  relations(child: number, parent: number): number[];
}

export class PixelNetworks {
  readonly #vocabulary: string[];
  /** Always the bundled one, whose features the detector was trained on. */
  readonly #textRecogniser = findOcrFiles().recogniser + FEATURES_SUFFIX;

  constructor(private readonly folder: string) {
    const schema = vocabularySchema.extend({
      styles: z.array(z.string()).refine((names) => `${names}` === `${STYLES}`),
    });
    this.#vocabulary = [NOT_A_SYMBOL, ...readModelJson(join(folder, "vocabulary.json"), schema).labels];
  }

  /** The text recogniser's features help with handwriting, and cost more than all the rest. */
  async detect(picture: Picture, withTextFeatures: boolean, load: ModelLoader): Promise<Detection> {
    const { darkness } = picture;
    const dims = [1, TEXT_CHANNELS, darkness.dims[2] / 8, darkness.dims[3] / 8];
    const text = withTextFeatures
      ? await this.#textFeatures(darkness, load)
      : { data: new Float32Array(dims[1] * dims[2] * dims[3]), dims };
    const { fine, middle, ...outputs } = await load(join(this.folder, "detector.onnx")).run({ darkness, text });
    const [scores, edges] = [outputs.scores, outputs.boxes].map(({ data }) => data as Float32Array);
    const cells: number[] = [];
    for (let cell = 0; cell < scores.length; cell++) if (scores[cell] > LEAST_SCORE) cells.push(cell);
    cells.sort((a, b) => edges[a] - edges[b]);
    return {
      picture,
      boxes: cells.map((cell) => [0, 1, 2, 3].map((side) => edges[side * scores.length + cell]) as Box),
      scores: cells.map((cell) => scores[cell]),
      maps: { fine, middle },
    };
  }

  async #textFeatures(darkness: Picture["darkness"], load: ModelLoader): Promise<Tensor> {
    const features = await load(this.#textRecogniser).run([forTextRecogniser(darkness)]);
    return (await load(join(this.folder, "adapter.onnx")).run(Object.values(features))).text;
  }

  /** There must be at least one proposal. Time and memory grow with the square of their number. */
  async parse({ picture, boxes, scores, maps }: Detection, load: ModelLoader): Promise<Proposals> {
    const count = boxes.length;
    const outputs = await load(join(this.folder, "parser.onnx")).run({
      ...maps,
      boxes: { data: Float32Array.from(boxes.flat()), dims: [count, 4] },
      scores: { data: Float32Array.from(scores), dims: [count] },
    });
    const relations = outputs.relations.data as Float32Array;
    return {
      vocabulary: this.#vocabulary,
      boxes: boxes.map(picture.toSource),
      objectness: withoutDoubles(rowsOf(outputs.objectness)[0], boxes),
      labels: rowsOf(outputs.labels).map((row) => [NEVER, ...row]),
      styles: rowsOf(outputs.styles).map((row) => STYLES[indexOfMax(row)]),
      parents: rowsOf(outputs.parents),
      relations(child, parent) {
        const start = (child * count + parent) * RELATIONS.length;
        return Array.from(relations.subarray(start, start + RELATIONS.length));
      },
    };
  }
}

/** The parser scores each proposal by itself, so it may believe in both finds of one symbol. The weaker becomes doubtful. */
function withoutDoubles(objectness: number[], boxes: Box[]): number[] {
  const grown = boxes.map((box) => grow(box, 1));
  const isOutdone = (at: number) =>
    objectness.some((logit, other) => logit > objectness[at] && overlapOf(grown[at], grown[other]) > SAME_SYMBOL);
  return objectness.map((logit, at) => (logit > -2 && isOutdone(at) ? -2 : logit));
}

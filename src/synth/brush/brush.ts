// The networks that paint a word as an image.

import { join } from "node:path";
import { z } from "zod";
import { readModelJson } from "../../base/model-json.ts";
import { packageFile } from "../../base/package-files.ts";
import type { Random } from "../../base/random.ts";
import { mean } from "../../base/stats.ts";
import { type Raster, resize } from "../../image/raster.ts";
import { warp } from "../../image/warp.ts";
import { lineCropTensor } from "../../recognition/words/line-crops.ts";
import type { ModelLoader } from "../../runtime/model.ts";
import { gaussianNoise } from "../pen/noise.ts";
import { type Bearings, cellsOf, type Layout } from "./layout.ts";
import { denoise } from "./sampler.ts";

export const SHIPPED_BRUSH = packageFile("models/brush");
/** The codes of a column whose letter is not told, and of one with none. */
const [MASKED, SPACE] = [0, 1];

const descriptionSchema = z.object({
  version: z.literal(1),
  /** The characters in the order of their codes, from the space on. */
  alphabet: z.string(),
  levels: z.array(z.number()).min(1),
  /** What the network is told in their place at half the size. */
  previewLevels: z.array(z.number()),
  textWeight: z.number(),
  regionalWeight: z.number(),
  bearings: z.record(z.string(), z.tuple([z.number(), z.number()])),
});

export interface Commission {
  layout: Layout;
  guide: Raster;
  style: Float32Array;
  /** At half the size and with less guidance, which is several times faster. */
  preview?: boolean;
}

export class Brush {
  readonly #description: z.infer<typeof descriptionSchema>;

  constructor(
    private readonly load: ModelLoader,
    private readonly folder = SHIPPED_BRUSH,
  ) {
    this.#description = readModelJson(join(folder, "brush.json"), descriptionSchema);
  }

  get bearings(): Bearings {
    return this.#description.bearings;
  }

  canPaint(word: string): boolean {
    return [...word].every((letter) => this.#description.alphabet.includes(letter));
  }

  async styleOf(crops: readonly Raster[]): Promise<Float32Array> {
    const data = Float32Array.from(
      crops.flatMap((crop) => [...crop.data]),
      (ink) => ink / 255,
    );
    const dims = [crops.length, 1, crops[0].height, crops[0].width];
    const { styles } = await this.load(join(this.folder, "style.onnx")).run([{ data, dims }]);
    const [codes, size] = [styles.data as Float32Array, styles.dims[1]];
    return Float32Array.from({ length: size }, (_, axis) => mean(crops.map((_, at) => codes[at * size + axis])));
  }

  async paint({ layout, guide, style, preview }: Commission, random: Random): Promise<Raster> {
    const { alphabet, levels, previewLevels, textWeight, regionalWeight } = this.#description;
    const shrinking = preview ? 2 : 1;
    const [width, height] = [guide.width / shrinking, guide.height / shrinking];
    const drawn = lineCropTensor(
      warp(guide, width, height, ([x, y]) => [shrinking * x, shrinking * y]),
      1,
    );
    const cells = cellsOf(layout).filter((_, column) => column % shrinking === 0);
    const letters = Int32Array.from(cells, (cell) => SPACE + alphabet.indexOf(layout.letters[cell]?.text ?? " "));

    const ink = await denoise(Float32Array.from(gaussianNoise(random, width * height)), levels, async (noisy, step) => {
      const predict = async (file: string, hasText: boolean) => {
        const { velocity } = await this.load(join(this.folder, file)).run({
          noisy: { ...drawn, data: noisy },
          levels: { data: Float32Array.of((preview ? previewLevels : levels)[step]), dims: [1] },
          letters: { data: hasText ? letters : letters.map(() => MASKED), dims: [1, width] },
          guide: hasText ? drawn : { ...drawn, data: new Float32Array(noisy.length) },
          style: { data: style, dims: [1, style.length] },
        });
        return velocity.data as Float32Array;
      };
      const [own, textless, untuned = own] = await Promise.all([
        predict("denoise.onnx", true),
        predict("denoise.onnx", false),
        regionalWeight === 1 || preview ? undefined : predict("reference.onnx", true),
      ]);
      // Away from what it paints without the text, and within letters from what it painted before its tuning.
      return own.map((value, at) => {
        const regional = letters[at % width] > SPACE ? (regionalWeight - 1) * (value - untuned[at]) : 0;
        return value + textWeight * (value - textless[at]) + regional;
      });
    });
    const data = Uint8Array.from(ink, (value) => 255 * value);
    return resize({ width, height, channels: 1, data }, guide.width, guide.height);
  }
}

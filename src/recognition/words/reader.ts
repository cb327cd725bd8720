// Our own reader of handwritten Latin lines.

import { join } from "node:path";
import { z } from "zod";
import { readModelJson } from "../../base/model-json.ts";
import { packageFile } from "../../base/package-files.ts";
import { indexOfMax } from "../../base/stats.ts";
import type { Raster } from "../../image/raster.ts";
import type { ModelLoader } from "../../runtime/model.ts";
import { lineCropTensor } from "./line-crops.ts";

/** The columns of a line crop that make one frame. */
export const STRIDE = 4;
const SHIPPED_READER = packageFile("models/words");
const BLANK = 0;

const descriptionSchema = z.object({ version: z.literal(1), alphabet: z.string().min(1) });

export interface Letter {
  text: string;
  /** Its column in the line crop. */
  x: number;
  confidence: number;
}

export class LineReader {
  readonly #alphabet: string[];

  constructor(private readonly folder = SHIPPED_READER) {
    this.#alphabet = ["", ...readModelJson(join(folder, "reader.json"), descriptionSchema).alphabet];
  }

  async read(lineCrop: Raster, load: ModelLoader): Promise<Spelling> {
    const { chances: probabilities } = await load(join(this.folder, "reader.onnx")).run([
      lineCropTensor(lineCrop, STRIDE),
    ]);
    const [, count, size] = probabilities.dims;
    const data = probabilities.data as Float32Array;
    const frames = Array.from({ length: count }, (_, frame) => data.subarray(frame * size, (frame + 1) * size));
    return new Spelling(frames, this.#alphabet);
  }
}

/** Each character's probability at each frame. The alphabet's first stands for none. */
export class Spelling {
  /** The likeliest of each frame, less repeats. */
  readonly letters: Letter[] = [];

  constructor(
    private readonly frames: ArrayLike<number>[],
    private readonly alphabet: readonly string[],
  ) {
    let previous = BLANK;
    for (const [frame, probabilities] of frames.entries()) {
      const best = indexOfMax(probabilities);
      const letter = { text: alphabet[best], x: STRIDE * frame, confidence: probabilities[best] };
      const last = this.letters.length - 1;
      if (best !== BLANK && best !== previous) this.letters.push(letter);
      else if (best !== BLANK && letter.confidence > this.letters[last].confidence) this.letters[last] = letter;
      previous = best;
    }
  }

  get text(): string {
    const spelt = this.letters.map(({ text }) => text).join("");
    return spelt.replace(/ +/g, " ").trim();
  }

  /** The probability that the frames spell a text, by any path. 0 if it has a character outside the alphabet. */
  probabilityOf(text: string): number {
    const states = [BLANK, ...[...text].flatMap((letter) => [this.alphabet.indexOf(letter), BLANK])];
    let reached = states.map((_, state): number => (state === 0 ? 1 : 0));
    for (const probabilities of this.frames) {
      reached = states.map((letter, state) => {
        const skipping = letter === states[state - 2] ? 0 : (reached[state - 2] ?? 0);
        return (probabilities[letter] ?? 0) * (reached[state] + (reached[state - 1] ?? 0) + skipping);
      });
    }
    return reached[states.length - 1] + (reached[states.length - 2] ?? 0);
  }
}

import { mean } from "../../base/stats.ts";
import type { Raster } from "../../image/raster.ts";
import type { ModelLoader } from "../../runtime/model.ts";
import { type Character, textOf } from "../ocr/recognise.ts";
import { type Candidate, WordList } from "./list/word-list.ts";
import { LineReader } from "./reader.ts";

export interface WordsOptions {
  /** A model folder to use in place of the shipped reader, such as one adapted to a class. */
  reader?: string;
  /** A folder of examples with a `labels.tsv`, which teaches a closed list of answers. */
  list?: string;
}

export interface Words {
  text: string;
  /** The mean of its characters', or its share of a list's. */
  confidence: number;
}

/** PP-OCR's reading stands if it is this sure of every character. It knows more scripts, and more English. */
const SURE = 0.9;

/** Reads line crops of handwritten words. Its networks and its list load when they are first needed. */
export class WordsReader {
  #reader?: LineReader;
  #list?: Promise<WordList>;

  constructor(readonly options: WordsOptions = {}) {
    // A wrong folder must be named even if PP-OCR turns out to be sure of every line.
    if (options.reader !== undefined) this.#reader = new LineReader(options.reader);
  }

  /** `byOcr` is what PP-OCR made of the same writing. */
  async read(lineCrop: Raster, byOcr: readonly Character[], load: ModelLoader): Promise<Words> {
    const confidences = byOcr.map(({ confidence }) => confidence);
    if (byOcr.length > 0 && Math.min(...confidences) > SURE)
      return { text: textOf(byOcr), confidence: mean(confidences) };
    const { text, letters } = await this.#spell(lineCrop, load);
    return { text, confidence: mean(letters.map(({ confidence }) => confidence)) };
  }

  /** The list's words, the likeliest first. None if there is no list. */
  async choose(lineCrop: Raster, load: ModelLoader): Promise<Candidate[]> {
    if (this.options.list === undefined) return [];
    this.#list ??= WordList.load(this.options.list);
    return (await this.#list).rank(lineCrop, await this.#spell(lineCrop, load));
  }

  #spell(lineCrop: Raster, load: ModelLoader) {
    this.#reader ??= new LineReader();
    return this.#reader.read(lineCrop, load);
  }
}

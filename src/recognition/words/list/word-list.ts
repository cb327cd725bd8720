import { InputError } from "../../../base/errors.ts";
import { groupBy } from "../../../base/lists.ts";
import { sum } from "../../../base/stats.ts";
import type { Raster } from "../../../image/raster.ts";
import type { Spelling } from "../reader.ts";
import { labelledSamples, lineCropOfSample } from "../samples.ts";
import { distanceBetween, type Feature, refined } from "./fuzzy.ts";
import { type Segment, segmentsOf } from "./segments.ts";
import { upright } from "./upright.ts";

/** The most templates of a word, each of which takes time to match, and how often each is refined by its examples. */
const [TEMPLATES, ROUNDS] = [4, 2];
/** How fast a word's probability falls with its distance. */
const SHARPNESS = 60;

export interface Example {
  text: string;
  /** A line crop. */
  ink: Raster;
}

export interface Candidate {
  text: string;
  /** Its share of the probability, if the word is on the list at all. */
  confidence: number;
}

/** A closed list of answers, each taught by a few line crops. They may be in any script. */
export class WordList {
  readonly #templates: { text: string; templates: Feature[][] }[];

  constructor(examples: readonly Example[]) {
    this.#templates = [...groupBy(examples, ({ text }) => text)].map(([text, own]) => ({
      text,
      templates: templatesOf(own.map(({ ink }) => segmentsOf(upright(ink)))),
    }));
  }

  /** From a folder of pictures with a `labels.tsv`. */
  static async load(folder: string): Promise<WordList> {
    const examples: Example[] = [];
    for (const sample of await labelledSamples(folder))
      examples.push({ ...sample, ink: await lineCropOfSample(sample) });
    if (examples.every(({ text }) => text === examples[0].text))
      throw new InputError("unreadable", `${folder}: a word list needs examples of at least two words`);
    return new WordList(examples);
  }

  /** The likeliest first. A reader's spelling has its say too, if it can spell every word. */
  rank(lineCrop: Raster, spelling?: Spelling): Candidate[] {
    const word = segmentsOf(upright(lineCrop));
    const spelt = this.#templates.map(({ text }) => spelling?.probabilityOf(text) ?? 0);
    const weights = this.#templates.map(({ templates }, at) => {
      const distance = Math.min(...templates.map((template) => distanceBetween(word, template)));
      return Math.exp(-SHARPNESS * distance) * (spelt.includes(0) ? 1 : spelt[at] / sum(spelt));
    });
    const candidates = this.#templates.map(({ text }, at) => ({ text, confidence: weights[at] / sum(weights) }));
    return candidates.sort((a, b) => b.confidence - a.confidence);
  }
}

/** The most typical examples, each refined by all. */
function templatesOf(examples: Segment[][]): Feature[][] {
  const oddness = examples.map((example) => sum(examples.map((other) => distanceBetween(example, other))));
  const typical = [...examples.keys()].sort((a, b) => oddness[a] - oddness[b]).slice(0, TEMPLATES);
  let templates: Feature[][] = typical.map((at) => examples[at]);
  for (let round = 0; round < ROUNDS; round++) templates = templates.map((template) => refined(template, examples));
  return templates;
}

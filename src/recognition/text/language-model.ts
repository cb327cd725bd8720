// A character n-gram model of the prose in exam papers. All digits are alike to it, and so are all formulas.
import { z } from "zod";
import { EMPTY_HASH, HashedNumbers, hashOf, hashWith } from "../../base/hashed-numbers.ts";
import { readModelJson } from "../../base/model-json.ts";
import { LANGUAGE_MODEL } from "../../base/package-files.ts";
import { sum } from "../../base/stats.ts";

/** The longest run of characters that it knows. */
export const ORDER = 5;
export const ANY_FORMULA = "$";
/** Costs are stored as whole numbers, so many to a nat. */
export const COST_UNITS = 8;
/** Of a character that the corpus lacks. */
const UNSEEN = 2e-6;

/** Runs that have one cost are stored as one string, parted by line feeds. */
const byCost = z.record(z.string(), z.string());
const fileSchema = z.object({
  version: z.literal(1),
  /** What a run gives its last character after the others. */
  own: byCost,
  /** What a context leaves to the next shorter one. */
  rest: byCost,
});

export type LanguageModelFile = z.infer<typeof fileSchema>;

/** The logarithm of a character's probability after some text. Both are as `normalised` gives them. */
export type LanguageModel = (context: string, character: string) => number;

export const normalised = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\d/g, "0")
    .replace(/[。]/g, ".")
    .replace(/[\u{10000}-\u{10ffff}]/gu, "?")
    .replace(/\s+/g, " ");

export function languageModelOf(file: LanguageModelFile): LanguageModel {
  const [own, rest] = [file.own, file.rest].map(tableOf);
  return (context, character) => {
    let probability = UNSEEN;
    let [before, whole] = [EMPTY_HASH, hashOf(character)];
    for (let length = 0; length <= Math.min(context.length, ORDER - 1); length++) {
      const left = rest.get(before);
      if (left === undefined) break;
      probability = (own.get(whole) ?? 0) + left * probability;
      const earlier = context.charCodeAt(context.length - length - 1);
      before = hashWith(before, earlier);
      whole = hashWith(whole, earlier);
    }
    return Math.log(probability);
  };
}

function tableOf(stored: LanguageModelFile["own"]): HashedNumbers {
  const lists = Object.entries(stored).map(([cost, runs]) => ({ cost, runs: runs.split("\n") }));
  const table = new HashedNumbers(sum(lists.map(({ runs }) => runs.length)));
  for (const { cost, runs } of lists)
    for (const run of runs) table.set(hashOf(run), Math.exp(-Number(cost) / COST_UNITS));
  return table;
}

let shipped: LanguageModel | undefined;

/** Read when it is first needed, which a born-digital page may never do. */
export const shippedLanguageModel: LanguageModel = (context, character) => {
  shipped ??= languageModelOf(readModelJson(LANGUAGE_MODEL, fileSchema));
  return shipped(context, character);
};

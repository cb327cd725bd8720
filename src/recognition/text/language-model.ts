// A character n-gram model of the prose in exam papers. All digits are alike to it, and so are all formulas.
import { z } from "zod";
import { readModelJson } from "../../base/model-json.ts";
import { LANGUAGE_MODEL } from "../../base/package-files.ts";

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
  const [own, rest] = [file.own, file.rest].map((stored) => {
    const shares = new Map<string, number>();
    for (const [cost, runs] of Object.entries(stored))
      for (const run of runs.split("\n")) shares.set(run, Math.exp(-Number(cost) / COST_UNITS));
    return shares;
  });
  return (context, character) => {
    let probability = UNSEEN;
    for (let length = 0; length <= Math.min(context.length, ORDER - 1); length++) {
      const before = context.slice(context.length - length);
      const left = rest.get(before);
      if (left === undefined) break;
      probability = (own.get(before + character) ?? 0) + left * probability;
    }
    return Math.log(probability);
  };
}

let shipped: LanguageModel | undefined;

/** Read when it is first needed, which a born-digital page may never do. */
export const shippedLanguageModel: LanguageModel = (context, character) => {
  shipped ??= languageModelOf(readModelJson(LANGUAGE_MODEL, fileSchema));
  return shipped(context, character);
};

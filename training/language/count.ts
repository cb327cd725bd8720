// Estimates the character language model, by interpolated absolute discounting.

import { HAN } from "../../src/base/han.ts";
import { groupBy } from "../../src/base/lists.ts";
import { COST_UNITS, type LanguageModelFile, ORDER } from "../../src/recognition/text/language-model.ts";

const DISCOUNT = 0.8;
/** For each length of run, from 1: how often it must be seen to be kept. */
const LEAST_COUNT = [1, 1, 2, 4, 5];
/** A Chinese character says as much as a syllable or more, so its runs need not be as long. */
const LONGEST_CHINESE = 3;
/** In counts: added to each context, since the papers to be read are of more subjects than the corpus. */
const NOVELTY = 2;

/** `texts` are as `normalised` gives them. */
export function estimate(texts: Iterable<string>): LanguageModelFile {
  const counts = new Map<string, number>();
  for (const text of texts)
    for (let start = 0; start < text.length; start++)
      for (let length = 1; length <= Math.min(ORDER, text.length - start); length++) {
        const run = text.slice(start, start + length);
        if (length > LONGEST_CHINESE && HAN.test(run)) break;
        counts.set(run, (counts.get(run) ?? 0) + 1);
      }

  const [own, rest] = [new Map<string, number>(), new Map<string, number>()];
  for (const [context, runs] of groupBy(counts, ([run]) => run.slice(0, -1))) {
    const total = runs.reduce((all, [, count]) => all + count, NOVELTY);
    for (const [run, count] of runs.filter(([, count]) => count >= LEAST_COUNT[context.length])) {
      own.set(run, (count - DISCOUNT) / total);
      rest.set(context, (rest.get(context) ?? 1) - (count - DISCOUNT) / total);
    }
  }
  return { version: 1, own: byCost(own), rest: byCost(rest) };
}

function byCost(shares: Map<string, number>): Record<string, string> {
  const groups = groupBy(shares, ([, share]) => Math.round(-COST_UNITS * Math.log(share)));
  return Object.fromEntries(
    [...groups].map(([cost, runs]) => [
      cost,
      runs
        .map(([run]) => run)
        .sort()
        .join("\n"),
    ]),
  );
}

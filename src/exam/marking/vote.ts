// Copies of one paper are misread in different places, so together they know its text better than any one does.
import { distance } from "fastest-levenshtein";
import { groupBy } from "../../base/lists.ts";
import { maxBy, sum } from "../../base/stats.ts";
import { agreements } from "../../document/edits.ts";
import { splitFormulas } from "../../latex/delimiters.ts";

/** The copy that is most like the others is sought among so many. More would cost time, and change little. */
const SAMPLE = 12;

export const similarityOf = (a: string, b: string): number => 1 - distance(a, b) / Math.max(1, a.length, b.length);

/** The item that is most like the others. */
export function medoidOf<T>(items: readonly T[], textOf: (item: T) => string): T {
  const sample = items.filter((_, at) => at % Math.ceil(items.length / SAMPLE) === 0);
  return maxBy(sample, (one) => sum(sample.map((other) => similarityOf(textOf(one), textOf(other))))) ?? items[0];
}

/** A formula is voted on whole, so that the winner is well formed. */
const tokensOf = (markdown: string): string[] =>
  splitFormulas(markdown).flatMap(({ source, latex }) =>
    latex === undefined ? (source.match(/\\.|____|\n+|./gsu) ?? []) : source,
  );

/** Lines each copy up with the most typical one, and takes the commonest reading of each place and each gap (ROVER). */
export function votedText(copies: readonly string[]): string {
  if (copies.length === 0) return "";
  const typical = medoidOf(copies, (copy) => copy);
  const base = tokensOf(typical);
  // Even places are the gaps between the base's tokens, and odd ones the tokens.
  const ballots = [typical, ...copies.toSpliced(copies.indexOf(typical), 1)].map((copy) => {
    const [tokens, places] = [tokensOf(copy), Array<string>(2 * base.length + 1).fill("")];
    let [i, j] = [0, 0];
    for (const [nextI, nextJ] of [...agreements(base, tokens, (a, b) => a === b), [base.length, tokens.length]]) {
      // What differs stands in for the base's tokens one by one, and the rest of it goes into the gap after them.
      for (; i < nextI && j < nextJ; i++, j++) places[2 * i + 1] = tokens[j];
      places[2 * nextI] = tokens.slice(j, nextJ).join("");
      if (nextI < base.length) places[2 * nextI + 1] = base[nextI];
      [i, j] = [nextI + 1, nextJ + 1];
    }
    return places;
  });
  return ballots[0].map((_, at) => commonest(ballots.map((places) => places[at]))).join("");
}

/** Of equally common values, the earliest. */
export function commonest<T>(values: readonly T[]): T {
  return maxBy(groupBy(values, (value) => value).values(), ({ length }) => length)?.[0] ?? values[0];
}

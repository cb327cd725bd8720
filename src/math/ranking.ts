import { fromTokens, toTokens } from "../latex/tokens.ts";
import { isValidTree, readingOrder } from "../latex/tree.ts";
import { writeLatex } from "../latex/write.ts";
import type { Model } from "../runtime/model.ts";
import { anchor } from "./anchoring.ts";
import { Canvas, type SequenceDecoder } from "./canvas.ts";
import type { Segmentation } from "./graph-search.ts";
import { logSumExp, type Reading } from "./scores.ts";

/** The decoder's say beside the tree score. Chosen on held-out writers. */
const DECODER_WEIGHT = Number(process.env.DW ?? 0.4);
/** Only so many readings, and only those so near the best, are worth the decoder's time. */
const [SHORTLIST, MAX_LAG] = [6, 6];

export interface Ranked extends Reading {
  score: number;
}

export interface Candidate extends Reading {
  latex: string;
  /** Its share of the probability among the candidates. */
  share: number;
}

/** Adds the decoder's own readings to the given ones, and scores each by tree and decoder together. */
export async function rankWithDecoder(
  readings: Reading[],
  { groups, scores, cost, readings: [first] }: Segmentation,
  decoder: SequenceDecoder,
  network: Model,
): Promise<Ranked[]> {
  const order = readingOrder(first.tree).map((symbol) => groups.indexOf(first.groups[symbol]));
  const canvas = new Canvas(
    network,
    scores.vocabulary,
    order.map((group) => scores.memory[group]),
  );
  const proposed = (await decoder.propose(canvas))
    .map((cells) => fromTokens(canvas.read(cells)))
    .filter((tree) => tree.labels.length > 0 && isValidTree(tree))
    .map((tree) => anchor(tree, order, groups, scores))
    .map((reading) => ({ ...reading, inkScore: reading.inkScore - cost }));

  const all = [...readings, ...proposed].sort((a, b) => b.inkScore - a.inkScore);
  const entries = (all.length > 0 ? all : [first]).flatMap((reading) => {
    const cells = canvas.fill(toTokens(reading.tree));
    return cells ? [{ reading, cells, key: cells.join() }] : [];
  });
  const shortlist = entries
    .filter(({ key }, i) => entries.findIndex((other) => other.key === key) === i)
    .filter(({ reading }, i) => i < SHORTLIST && reading.inkScore > entries[0].reading.inkScore - MAX_LAG);
  if (shortlist.length === 1) return rankByInk(all.length > 0 ? all : [first]);
  const verdicts = await decoder.score(
    canvas,
    shortlist.map(({ cells }) => cells),
  );
  return shortlist.map(({ reading }, i) => ({
    ...reading,
    score: (1 - DECODER_WEIGHT) * reading.inkScore + DECODER_WEIGHT * verdicts[i],
  }));
}

export function rankByInk(readings: Reading[]): Ranked[] {
  return readings.map((reading) => ({ ...reading, score: reading.inkScore }));
}

/** Pools readings that spell the same LaTeX, likeliest first. */
export function candidatesOf(ranked: Ranked[]): Candidate[] {
  const total = logSumExp(ranked.map(({ score }) => score));
  const candidates = new Map<string, Candidate>();
  for (const { score, ...reading } of ranked.toSorted((a, b) => b.score - a.score)) {
    const latex = writeLatex(reading.tree);
    const candidate = candidates.get(latex) ?? { ...reading, latex, share: 0 };
    candidate.share += Math.exp(score - total);
    candidates.set(latex, candidate);
  }
  return [...candidates.values()].sort((a, b) => b.share - a.share);
}

import { fromTokens, toTokens } from "../../latex/symbol-tokens.ts";
import { isValidTree, readingOrder } from "../../latex/tree.ts";
import { writeLatex } from "../../latex/write.ts";
import type { Model } from "../../runtime/model.ts";
import { anchor } from "./anchoring.ts";
import { Canvas, type Cell, type SequenceDecoder } from "./canvas.ts";
import type { Segmentation } from "./graph-search.ts";
import { logSumExp, type Reading } from "./scores.ts";

/** The say of the tree score, of the decoder, and of the decoder with the ink hidden. */
const WEIGHTS = { ink: 0.6, decoder: 0.4, prior: 0.1 };
/** Only so many readings, and only those so near the best by tree score, are worth the decoder's time. */
const [SHORTLIST, MAX_LAG] = [5, 3];

export interface Ranked extends Reading {
  score: number;
}

export interface Candidate extends Reading {
  latex: string;
  /** Its share of the probability among the candidates. */
  share: number;
}

/** Adds the decoder's own readings to the given ones, and scores each by tree and decoder together. It is not asked if one is far ahead. */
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
  if (shortlistOf(readings, canvas).length === 1) return rankByInk(readings);
  const proposed = (await decoder.propose(canvas))
    .map((cells) => fromTokens(canvas.read(cells)))
    .filter((tree) => tree.labels.length > 0 && isValidTree(tree))
    .map((tree) => anchor(tree, order, groups, scores))
    .map((reading) => ({ ...reading, inkScore: reading.inkScore - cost }));

  const all = [...readings, ...proposed];
  const shortlist = shortlistOf(all.length > 0 ? all : [first], canvas);
  if (shortlist.length === 1) return rankByInk(all.length > 0 ? all : [first]);
  const fillings = shortlist.map(({ cells }) => cells);
  const [verdicts, priors] = await Promise.all([canvas, canvas.withoutInk()].map((on) => decoder.score(on, fillings)));
  return shortlist.map(({ reading }, i) => ({
    ...reading,
    score: WEIGHTS.ink * reading.inkScore + WEIGHTS.decoder * verdicts[i] + WEIGHTS.prior * priors[i],
  }));
}

/** The best few readings that fit on the canvas, each spelt differently. */
function shortlistOf(readings: Reading[], canvas: Canvas): { reading: Reading; cells: Cell[] }[] {
  const bySpelling = new Map<string, { reading: Reading; cells: Cell[] }>();
  for (const reading of readings.toSorted((a, b) => b.inkScore - a.inkScore)) {
    const cells = canvas.fill(toTokens(reading.tree));
    if (cells && !bySpelling.has(cells.join())) bySpelling.set(cells.join(), { reading, cells });
  }
  const best = [...bySpelling.values()].slice(0, SHORTLIST);
  return best.filter(({ reading }) => reading.inkScore > best[0].reading.inkScore - MAX_LAG);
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

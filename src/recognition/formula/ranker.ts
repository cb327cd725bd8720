// A log-linear model ranks all readers' readings together, and a logistic one says how far to trust the winner.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { groupBy } from "../../base/lists.ts";
import { readModelJson } from "../../base/model-json.ts";
import { dot, maxBy, sigmoid, sum } from "../../base/stats.ts";
import { areaOf, type Box, sharedArea } from "../../image/geometry.ts";
import { type Candidate, spellingOf } from "./candidates.ts";
import { formScore } from "./form.ts";
import type { PlacedTree, Support } from "./predictions.ts";
import { logSumExp } from "./scores.ts";

export const RANKER_FILE = "ranker.json";

/** The readers are good at different things, so each kind of input has its own weights. */
export const FITTED_SOURCES = ["handwriting", "print"] as const;
/** `page` is print on an exam page. */
export type Source = (typeof FITTED_SOURCES)[number] | "page";

const weightsSchema = z.object({ ranking: z.array(z.number()).length(19), confidence: z.array(z.number()).length(7) });
const rankerSchema = z.object({ version: z.literal(1), weights: z.record(z.enum(FITTED_SOURCES), weightsSchema) });
export type Weights = z.infer<typeof weightsSchema>;

/** Where fitting starts, and what serves until it is done: the readers' scores added up, and taken with caution. */
export const UNFITTED: Weights = {
  ranking: [0.6, 0.6, 0.6, -2, 0.2, 0.2, 0.2, -0.5, 0.2, 0.3, 0.2, -0.5, 0, 0, 0.2, 0.3, 0.5, -2, 0.2],
  confidence: [-0.5, 0.5, -0.3, 0, 0, 0, 0],
};

/** There are too few labelled real pages to fit these on, so the pixel reader and the page network have an even say. */
const EVEN: Weights = {
  ...UNFITTED,
  ranking: [0.6, 0.6, 0.6, -1.5, 0, 0, 0, 0, 0.6, 1, 0.6, -1.5, 0, 0, 0.2, 0.5, 0.5, -1, 0.2],
};

export function readRanker(folder: string): Record<Source, Weights> {
  const path = join(folder, RANKER_FILE);
  const fitted = existsSync(path) ? readModelJson(path, rankerSchema).weights : undefined;
  return { handwriting: UNFITTED, print: UNFITTED, page: EVEN, ...fitted };
}

export interface Ranked {
  candidate: Candidate;
  /** Its share of the probability among the readings. */
  share: number;
}

const termsOf = (support?: Support) =>
  support ? [support.labels, support.edges, support.symbols, support.unseen] : [0, 0, 0, 0];

export function rankingFeatures(candidates: readonly Candidate[]): number[][] {
  // A draft that is doubtful as a whole deserves less say in each symbol.
  const trust = Math.max(...candidates.map(({ draftConfidence }) => draftConfidence));
  return candidates.map(({ tree, boxes, support, draftConfidence, notation }) => [
    ...termsOf(support.pixels),
    ...termsOf(support.firstPass),
    ...termsOf(support.draft),
    trust * (support.draft?.labels ?? 0),
    trust * (support.draft?.symbols ?? 0),
    Math.log(draftConfidence + 0.02),
    formScore(tree),
    tree.labels.length,
    crowding({ tree, boxes }),
    notation,
  ]);
}

/** How much symbols lie on one another, as they do where a part of one was taken for another. */
function crowding({ tree, boxes }: PlacedTree): number {
  const holders = new Set(tree.edges.filter(([, , relation]) => relation === "inside").map(([parent]) => parent));
  const solid = boxes.flatMap((box, at) => (box && !holders.has(at) && areaOf(box) > 0 ? [box] : []));
  const covered = (a: Box, b: Box) => (sharedArea(a, b) / Math.min(areaOf(a), areaOf(b))) ** 2;
  return sum(solid.map((box, at) => sum(solid.slice(0, at).map((other) => covered(box, other)))));
}

/** Likeliest first, and each spelt differently. */
export function rank(candidates: readonly Candidate[], { ranking }: Weights): Ranked[] {
  const scored = rankingFeatures(candidates).map((features, at) => ({
    candidate: candidates[at],
    score: dot(features, ranking),
  }));
  const distinct = [...groupBy(scored, ({ candidate }) => spellingOf(candidate.tree)).values()].map(
    (alike) => maxBy(alike, ({ score }) => score) ?? alike[0],
  );
  const total = logSumExp(distinct.map(({ score }) => score));
  return distinct
    .map(({ candidate, score }) => ({ candidate, share: Math.exp(score - total) }))
    .sort((a, b) => b.share - a.share);
}

export function confidenceFeatures({ candidate: { tree, support, draftConfidence }, share }: Ranked): number[] {
  const doubt = ({ labels, edges, symbols, unseen }: Support) => Math.log(0.05 - labels - edges - symbols + 3 * unseen);
  return [
    1,
    Math.log((share + 1e-3) / (1 - share + 1e-3)),
    doubt(support.pixels),
    doubt(support.firstPass ?? support.pixels),
    Math.log(draftConfidence + 0.02),
    Math.log(tree.labels.length),
    formScore(tree),
  ];
}

/** The chance that the best reading is exactly right. */
export const confidenceIn = (best: Ranked, { confidence }: Weights): number =>
  sigmoid(dot(confidenceFeatures(best), confidence));

/** Fits a pixel reader's ranker and confidence on what was kept out of training: `node fit-ranker.js DATA MODEL`. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../../src/base/random.ts";
import { distance, mathTokens, percent } from "../../../src/eval/canon.ts";
import type { SymbolTree } from "../../../src/latex/tree.ts";
import { writeLatex } from "../../../src/latex/write.ts";
import { type Candidate, candidatesOf } from "../../../src/recognition/formula/candidates.ts";
import { readNotationPrior } from "../../../src/recognition/formula/notation-prior.ts";
import { mathOptionsSchema } from "../../../src/recognition/formula/options.ts";
import {
  confidenceFeatures,
  confidenceIn,
  FITTED_SOURCES,
  RANKER_FILE,
  rank,
  rankingFeatures,
  type Source,
  UNFITTED,
  type Weights,
} from "../../../src/recognition/formula/ranker.ts";
import { Readers } from "../../../src/recognition/formula/readers.ts";
import { createOcr } from "../../../src/recognition/ocr/engine.ts";
import { findOcrFiles } from "../../../src/recognition/ocr/files.ts";
import { WorkerPool } from "../../../src/runtime/pool.ts";
import { fitLogistic } from "../../mathnet/data/calibration.ts";
import { heldOutInputs } from "./held-out.ts";
import { fitRanking } from "./ranking.ts";

/** One formula's readings, and how many tokens each is from the truth. */
interface Contest {
  candidates: Candidate[];
  errors: number[];
}

const [data, pixelModel] = process.argv.slice(2);
if (!pixelModel) {
  console.error("Usage: fit-ranker.js DATA MODEL");
  process.exit(2);
}

const pool = new WorkerPool(1);
const load = (path: string) => pool.model(path);
const tools = { load, recognise: createOcr(findOcrFiles(), load).recognise };
const readers = new Readers(mathOptionsSchema.parse({ pixelModel }));
const prior = readNotationPrior(pixelModel);
const tokensOf = (tree: SymbolTree) => mathTokens(writeLatex(tree));
const contests: Record<Source, Contest[]> = { handwriting: [], print: [], page: [] };
for await (const { input, truth } of heldOutInputs(data, load, new Random(0))) {
  const found = await readers.consult(input, tools);
  if (!found?.pixels) continue;
  const candidates = candidatesOf({ ...found, pixels: found.pixels }, prior);
  contests[found.source].push({
    candidates,
    errors: candidates.map(({ tree }) => distance(tokensOf(truth), tokensOf(tree))),
  });
}
await pool.close();

function fit(source: Source): Weights {
  const own = contests[source];
  const lists = own.map(({ candidates, errors }) => ({ features: rankingFeatures(candidates), errors }));
  const ranking = fitRanking(lists, UNFITTED.ranking);
  const outcomes = own.map(({ candidates, errors }) => {
    const [best] = rank(candidates, { ...UNFITTED, ranking });
    return { best, features: confidenceFeatures(best), isTrue: errors[candidates.indexOf(best.candidate)] === 0 };
  });
  const weights = { ranking, confidence: fitLogistic(outcomes, UNFITTED.confidence) };
  const exact = (some: typeof outcomes) => percent(some.filter(({ isTrue }) => isTrue).length, some.length);
  const confident = outcomes.filter(({ best }) => confidenceIn(best, weights) >= 0.9);
  console.log(
    JSON.stringify({
      source,
      readings: own.length,
      among_candidates: percent(own.filter(({ errors }) => errors.includes(0)).length, own.length),
      exact: exact(outcomes),
      confident_share: percent(confident.length, own.length),
      confident_exact: exact(confident),
    }),
  );
  return weights;
}

const weights = Object.fromEntries(
  FITTED_SOURCES.map((source) => [source, contests[source].length > 0 ? fit(source) : UNFITTED]),
);
writeFileSync(join(pixelModel, RANKER_FILE), `${JSON.stringify({ version: 1, weights })}\n`);

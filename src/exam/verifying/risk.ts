// The learned verifier: each symbol's chance of being wrong, and from those the chance that a question is exact.
import { z } from "zod";
import { ModelError } from "../../base/errors.ts";
import { readModelJson } from "../../base/model-json.ts";
import { VERIFIER_MODEL } from "../../base/package-files.ts";
import { dot, sigmoid, sum } from "../../base/stats.ts";
import type { QuestionText } from "../../document/question-text.ts";
import type { TextSymbol } from "../../document/spans.ts";
import type { Evidence } from "./evidence.ts";
import { type Features, type Place, placesIn, questionFeatures, symbolFeatures } from "./features.ts";
import type { Finding } from "./verifier.ts";

/** A symbol is right, is its first alternative, is not there at all, or is wrong in another way or beside an omission. */
export const OUTCOMES = ["right", "alternative", "spurious", "wrong"] as const;
export type Outcome = (typeof OUTCOMES)[number];

const layerSchema = z.object({ weights: z.array(z.array(z.number())), biases: z.array(z.number()) });
const fileSchema = z.object({
  version: z.literal(1),
  /** A perceptron with one hidden layer. */
  symbol: z.object({ features: z.array(z.string()), hidden: layerSchema, output: layerSchema }),
  /** A logistic regression. */
  question: z.object({ features: z.array(z.string()), weights: z.array(z.number()), bias: z.number() }),
});

export interface Judged extends Place {
  outcomes: Record<Outcome, number>;
}

export interface Assessment {
  symbols: Judged[];
  exactProbability: number;
  /** False if all that there is to go by is the symbols' own probabilities. */
  isLearned: boolean;
}

let shipped: z.infer<typeof fileSchema> | undefined;

export function assess(text: QuestionText, evidence: Evidence, findings: Finding[]): Assessment {
  shipped ??= readModelJson(VERIFIER_MODEL, fileSchema);
  const { symbol, question } = shipped;
  const places = placesIn(text);
  if (!places.some(({ symbol }) => symbol.ink && !isForeign(symbol))) {
    const exactProbability = places.reduce((all, { symbol }) => all * symbol.probability, 1);
    return { symbols: places.map(byOwnProbability), exactProbability, isLearned: false };
  }
  const symbols = symbolFeatures(places, evidence).map((features, at): Judged => {
    if (isForeign(places[at].symbol)) return byOwnProbability(places[at]);
    const hidden = through(symbol.hidden, inOrder(features, symbol.features)).map((value) => Math.max(0, value));
    const odds = through(symbol.output, hidden).map(Math.exp);
    const outcomes = Object.fromEntries(OUTCOMES.map((outcome, index) => [outcome, odds[index] / sum(odds)]));
    return { ...places[at], outcomes: outcomes as Judged["outcomes"] };
  });
  const risks = symbols.map(riskOf);
  const features = {
    ...questionFeatures(places, evidence, findings),
    expectedErrors: Math.log(sum(risks) + LEAST_RISK),
    greatestRisk: Math.log(risks.reduce((most, risk) => Math.max(most, risk), 0) + LEAST_RISK),
  };
  return {
    symbols,
    isLearned: true,
    exactProbability: sigmoid(question.bias + dot(question.weights, inOrder(features, question.features))),
  };
}

/** Keeps a logarithm finite. The trainer's is the same. */
const LEAST_RISK = 0.01;

/** It has learned the mistakes of our own readers, from pages whose ink was measured. */
const isForeign = ({ source }: TextSymbol): boolean => source === "stage" || source === "vision";

function byOwnProbability(place: Place): Judged {
  const right = place.symbol.probability;
  return { ...place, outcomes: { right, alternative: 0, spurious: 0, wrong: 1 - right } };
}

export const riskOf = ({ outcomes }: Judged): number => 1 - outcomes.right;

const through = ({ weights, biases }: z.infer<typeof layerSchema>, inputs: number[]): number[] =>
  weights.map((row, at) => biases[at] + dot(row, inputs));

function inOrder(features: Features, names: string[]): number[] {
  return names.map((name) => {
    if (!(name in features)) throw new ModelError(`the verifier's model needs a feature "${name}", which is not known`);
    return features[name];
  });
}

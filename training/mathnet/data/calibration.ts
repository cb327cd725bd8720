import { dot, mean, sigmoid } from "../../../src/base/stats.ts";
import {
  type Calibration,
  type Evidence,
  featuresOf,
  UNCALIBRATED,
} from "../../../src/recognition/formula/confidence.ts";

const ROUNDS = 300;
/** Keeps the weights finite when few readings are held out. */
const WEIGHT_DECAY = 1e-3;

export function fitCalibration(outcomes: readonly { evidence: Evidence; isExact: boolean }[]): Calibration {
  const examples = outcomes.map(({ evidence, isExact }) => ({ features: featuresOf(evidence), isTrue: isExact }));
  return { version: 1, weights: fitLogistic(examples, UNCALIBRATED.weights) };
}

/** Logistic regression by coordinate descent. A quarter of a feature's mean square bounds the curvature along it. */
export function fitLogistic(
  examples: readonly { features: number[]; isTrue: boolean }[],
  start: readonly number[],
): number[] {
  const weights = [...start];
  for (let round = 0; round < ROUNDS; round++) {
    for (const k of weights.keys()) {
      const slopes = examples.map(
        ({ features, isTrue }) => (sigmoid(dot(features, weights)) - Number(isTrue)) * features[k],
      );
      const curvature = mean(examples.map(({ features }) => features[k] ** 2)) / 4;
      weights[k] -= (mean(slopes) + WEIGHT_DECAY * weights[k]) / (curvature + WEIGHT_DECAY);
    }
  }
  return weights.map((weight) => Number(weight.toFixed(4)));
}

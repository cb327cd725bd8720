import { mean } from "../../base/stats.ts";
import { type Calibration, confidenceOf, type Evidence, featuresOf, UNCALIBRATED } from "../../math/confidence.ts";

const ROUNDS = 300;
/** Keeps the weights finite when few readings are held out. */
const WEIGHT_DECAY = 1e-3;

/** Logistic regression by coordinate descent. A quarter of a feature's mean square bounds the curvature along it. */
export function fitCalibration(outcomes: readonly { evidence: Evidence; isExact: boolean }[]): Calibration {
  const features = outcomes.map(({ evidence }) => featuresOf(evidence));
  const calibration: Calibration = { version: 1, weights: [...UNCALIBRATED.weights] };
  const { weights } = calibration;
  for (let round = 0; round < ROUNDS; round++) {
    for (const k of weights.keys()) {
      const slopes = outcomes.map(
        ({ evidence, isExact }, i) => (confidenceOf(evidence, calibration) - Number(isExact)) * features[i][k],
      );
      const curvature = mean(features.map((row) => row[k] ** 2)) / 4;
      weights[k] -= (mean(slopes) + WEIGHT_DECAY * weights[k]) / (curvature + WEIGHT_DECAY);
    }
  }
  return { version: 1, weights: weights.map((weight) => Number(weight.toFixed(4))) };
}

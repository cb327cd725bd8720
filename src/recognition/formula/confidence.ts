import { z } from "zod";
import { dot, sigmoid } from "../../base/stats.ts";

/** What is known about a best reading when its confidence is judged. */
export interface Evidence {
  /** Its share of the probability among all readings found. */
  share: number;
  /** Its tree score. */
  inkScore: number;
  symbolCount: number;
  traced: boolean;
}

export const calibrationSchema = z.object({ version: z.literal(1), weights: z.array(z.number()).length(5) });
/** A logistic regression over `featuresOf`, fitted on held-out writers. */
export type Calibration = z.infer<typeof calibrationSchema>;

/** For a model that has not been calibrated: the share of the probability, taken with caution. */
export const UNCALIBRATED: Calibration = { version: 1, weights: [0, 0.5, 0, 0, 0] };

export function featuresOf({ share, inkScore, symbolCount, traced }: Evidence): number[] {
  const odds = (share + 1e-3) / (1 - share + 1e-3);
  return [1, Math.log(odds), Math.log(0.05 - Math.min(inkScore, 0)), Math.log(symbolCount), Number(traced)];
}

/** The chance that the reading is exactly right. */
export function confidenceOf(evidence: Evidence, { weights }: Calibration): number {
  return sigmoid(dot(featuresOf(evidence), weights));
}

import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { readModelJson } from "../../base/model-json.ts";
import { RELATIONS } from "../../latex/tree.ts";
import { type Calibration, calibrationSchema, UNCALIBRATED } from "./confidence.ts";

export const CALIBRATION_FILE = "calibration.json";

export const vocabularySchema = z.object({
  version: z.literal(1),
  labels: z.array(z.string()).min(2),
  relations: z.array(z.string()).refine((names) => names.join() === RELATIONS.join(), "other relations than ours"),
});

/** What a model folder says about its networks. */
export interface ModelFolder {
  path: string;
  labels: string[];
  calibration: Calibration;
}

export function readModelFolder(path: string): ModelFolder {
  const calibration = join(path, CALIBRATION_FILE);
  return {
    path,
    labels: readModelJson(join(path, "vocabulary.json"), vocabularySchema).labels,
    calibration: existsSync(calibration) ? readModelJson(calibration, calibrationSchema) : UNCALIBRATED,
  };
}

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { describeProblem } from "../base/describe-problem.ts";
import { ModelError } from "../base/errors.ts";
import { RELATIONS } from "../lib/latex/tree.ts";
import { type Calibration, calibrationSchema, UNCALIBRATED } from "./confidence.ts";

export const CALIBRATION_FILE = "calibration.json";

const vocabularySchema = z.object({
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
    labels: readChecked(join(path, "vocabulary.json"), vocabularySchema).labels,
    calibration: existsSync(calibration) ? readChecked(calibration, calibrationSchema) : UNCALIBRATED,
  };
}

function readChecked<T>(path: string, schema: z.ZodType<T>): T {
  try {
    return schema.parse(JSON.parse(readFileSync(path, "utf8")));
  } catch (error) {
    throw new ModelError(`the model file ${path} is missing or damaged (${describeProblem(error)})`, { cause: error });
  }
}

import { readFileSync } from "node:fs";
import type { z } from "zod";
import { describeProblem } from "./describe-problem.ts";
import { ModelError } from "./errors.ts";

/** A JSON file of a model folder. */
export function readModelJson<T>(path: string, schema: z.ZodType<T>): T {
  try {
    return schema.parse(JSON.parse(readFileSync(path, "utf8")));
  } catch (error) {
    throw new ModelError(`the model file ${path} is missing or damaged (${describeProblem(error)})`, { cause: error });
  }
}

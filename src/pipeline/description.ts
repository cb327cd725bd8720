import { readFileSync } from "node:fs";
import { z } from "zod";
import { describeProblem } from "../base/describe-problem.ts";
import { PipelineError } from "../base/errors.ts";

const descriptionSchema = z.strictObject({
  version: z.literal(1),
  /** The layers that each page starts with. */
  given: z.array(z.string()),
  stages: z.array(z.strictObject({ use: z.string(), options: z.record(z.string(), z.unknown()).optional() })),
});

/** A pipeline as data, as in `pipelines/`. The order of its stages matters only among those that refine one thing. */
export type PipelineDescription = z.infer<typeof descriptionSchema>;

/** Checks a description, reading it first if `source` is the path of a JSON file. */
export function loadDescription(source: string | PipelineDescription): PipelineDescription {
  try {
    return descriptionSchema.parse(typeof source === "string" ? readJson(source) : source);
  } catch (error) {
    const subject = typeof source === "string" ? `the pipeline ${source}` : "the pipeline";
    throw new PipelineError(`${subject} cannot be loaded: ${describeProblem(error)}`, { cause: error });
  }
}

/** The same pipeline with one more stage, unless it has that already. */
export function withStage(description: PipelineDescription, use: string): PipelineDescription {
  const { stages } = description;
  return stages.some((stage) => stage.use === use) ? description : { ...description, stages: [...stages, { use }] };
}

function readJson(path: string): unknown {
  // Unlike readFileSync, the decoder drops a byte-order mark.
  return JSON.parse(new TextDecoder().decode(readFileSync(path)));
}

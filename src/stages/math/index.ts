import type { StageFactory } from "../../pipeline/stage.ts";
import { type MathOptions, mathOptionsSchema } from "../../recognition/formula/options.ts";
import { findOcrFiles } from "../../recognition/ocr/files.ts";
import { prepareInkStage } from "./prepare-ink.ts";
import { readMathStage } from "./read-math.ts";

/** The stages that `pipelines/math.json` can name. What `chosen` sets comes before a pipeline's own options. */
export function mathStages(chosen: MathOptions = {}, ocrFolder?: string): Record<string, StageFactory> {
  const set = Object.fromEntries(Object.entries(chosen).filter(([, value]) => value !== undefined));
  return {
    "prepare-ink": () => prepareInkStage,
    "read-math": (options) => readMathStage(mathOptionsSchema.parse({ ...options, ...set }), findOcrFiles(ocrFolder)),
  };
}

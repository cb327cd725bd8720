import { findOcrFiles } from "../../ocr/files.ts";
import type { StageFactory } from "../../pipeline/stage.ts";
import { cleanPageStage } from "./clean-page.ts";
import { findFiguresStage } from "./find-figures.ts";
import { groupQuestionsStage } from "./group-questions.ts";
import { orderStage } from "./order.ts";
import { pairFiguresStage } from "./pair-figures.ts";
import { readTextStage } from "./read-text.ts";
import { rectifyStage } from "./rectify.ts";
import { separateInkStage } from "./separate-ink.ts";
import { verifyStage } from "./verify.ts";

/** The stages that `pipelines/exam.json` can name. */
export function examStages(ocrFolder?: string): Record<string, StageFactory> {
  return {
    rectify: () => rectifyStage(findOcrFiles(ocrFolder)),
    "separate-ink": () => separateInkStage,
    "read-text": () => readTextStage(findOcrFiles(ocrFolder)),
    "find-figures": () => findFiguresStage,
    order: () => orderStage,
    "group-questions": () => groupQuestionsStage,
    "pair-figures": () => pairFiguresStage,
    "clean-page": () => cleanPageStage,
    verify: () => verifyStage,
  };
}

import type { VisionOptions } from "../../exam/vision/options.ts";
import type { StageFactory } from "../../pipeline/stage.ts";
import { findOcrFiles, type OcrFiles } from "../../recognition/ocr/files.ts";
import type { WordsReader } from "../../recognition/words/words-reader.ts";
import { bindWritingStage } from "./bind-writing.ts";
import { cleanPageStage } from "./clean-page.ts";
import { detectStage } from "./detect.ts";
import { findFiguresStage } from "./find-figures.ts";
import { gatherEvidenceStage } from "./gather-evidence.ts";
import { groupQuestionsStage } from "./group-questions.ts";
import { orderStage } from "./order.ts";
import { pairFiguresStage } from "./pair-figures.ts";
import { readTextStage } from "./read-text.ts";
import { readWritingStage } from "./read-writing.ts";
import { rectifyStage } from "./rectify.ts";
import { separateInkStage } from "./separate-ink.ts";
import { verifyStage } from "./verify.ts";

/** The stages that `pipelines/exam.json` can name. */
export function examStages(
  words: WordsReader,
  ocrFolder?: string,
  vision?: VisionOptions,
): Record<string, StageFactory> {
  let found: OcrFiles | undefined;
  const files = () => {
    found ??= findOcrFiles(ocrFolder);
    return found;
  };
  return {
    rectify: () => rectifyStage(files()),
    "separate-ink": separateInkStage,
    "read-text": () => readTextStage(files()),
    "find-figures": () => findFiguresStage,
    order: () => orderStage,
    "group-questions": () => groupQuestionsStage,
    "pair-figures": () => pairFiguresStage,
    "clean-page": () => cleanPageStage,
    detect: detectStage,
    "read-writing": () => readWritingStage(files(), words),
    "bind-writing": () => bindWritingStage,
    "gather-evidence": () => gatherEvidenceStage,
    verify: (options) => verifyStage(files(), { ...options, ...(vision && { vision }) }),
  };
}

import type { Raster } from "../../image/raster.ts";
import type { ModelLoader } from "../../runtime/model.ts";
import type { OcrFiles } from "./files.ts";
import { createRecogniser, type Recogniser } from "./recognise.ts";
import { detectText } from "./text-map.ts";

/** The two PP-OCR networks, ready to call. */
export interface Ocr {
  /** A grey page to its text map. */
  detect(page: Raster): Promise<Raster>;
  recognise: Recogniser;
}

export function createOcr(files: OcrFiles, load: ModelLoader): Ocr {
  return {
    detect: (page) => detectText(load(files.detector), page),
    recognise: createRecogniser(load(files.recogniser), files),
  };
}

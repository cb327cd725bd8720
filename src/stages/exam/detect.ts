import { resolve } from "node:path";
import { z } from "zod";
import { packageFile } from "../../base/package-files.ts";
import { CLASSES, detect } from "../../layout/detector.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { locate } from "../../recognition/dewarp/placement.ts";

const optionsSchema = z.strictObject({
  /** An RF-DETR ONNX export, to use in place of the built-in detector. */
  model: z.string().optional(),
  side: z.int().min(32).max(2048).default(384),
  classes: z.array(z.string()).default([...CLASSES]),
  threshold: z.number().min(0).max(1).default(0.4),
});

/** Finds the boxes of questions and figures from the page's look alone. Later stages weigh them against the text. */
export function detectStage(options: Record<string, unknown>): PageStage {
  const { model: own, ...settings } = optionsSchema.parse(options);
  const file = own === undefined ? packageFile("models/detector/detector.onnx") : resolve(own);
  return {
    scope: "page",
    needs: ["sheet", "print"],
    adds: ["regions"],
    async run({ document, page, layers, model }) {
      const sheet = layers.get("sheet");
      // The built-in detector has learnt from print without handwriting; a user's has learnt from photos.
      const picture = own === undefined ? await layers.get("print").inLightOf(sheet.photo) : sheet.photo;
      for (const { box, ...region } of await detect(model(file), picture, settings))
        document.add("region", { ...region, ...locate(box, sheet, page) }, page);
    },
  };
}

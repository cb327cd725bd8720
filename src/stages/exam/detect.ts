import { resolve } from "node:path";
import { z } from "zod";
import { packageFile } from "../../base/package-files.ts";
import { CLASSES, detect, OWN_CLASSES } from "../../layout/detector.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { locate } from "../../recognition/dewarp/placement.ts";

const optionsSchema = z.strictObject({
  /** An RF-DETR ONNX export, to use in place of the built-in detector. */
  model: z.string().optional(),
  side: z.int().min(32).max(2048).default(384),
  classes: z.array(z.string()).optional(),
  threshold: z.number().min(0).max(1).default(0.25),
});

/** Finds the boxes of questions, figures, tables and displayed formulas from the page's look alone. Later stages weigh them against the text. */
export function detectStage(options: Record<string, unknown>): PageStage {
  const { model: own, classes = own === undefined ? OWN_CLASSES : CLASSES, ...settings } = optionsSchema.parse(options);
  const file = own === undefined ? packageFile("models/detector/detector.onnx") : resolve(own);
  return {
    scope: "page",
    needs: ["sheet"],
    adds: ["regions"],
    async run({ document, page, layers, model }) {
      const sheet = layers.get("sheet");
      for (const { box, ...region } of await detect(model(file), sheet.photo, { ...settings, classes }))
        document.add("region", { ...region, ...locate(box, sheet, page) }, page);
    },
  };
}

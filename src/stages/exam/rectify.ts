import type { PageStage } from "../../pipeline/stage.ts";
import { digitalSheet } from "../../recognition/dewarp/digital.ts";
import { rectify } from "../../recognition/dewarp/sheet.ts";
import { compose, scaling } from "../../recognition/dewarp/view.ts";
import { createOcr } from "../../recognition/ocr/engine.ts";
import type { OcrFiles } from "../../recognition/ocr/files.ts";

/** Finds the paper, and undoes rotation, perspective, curl and shadows. */
export function rectifyStage(files: OcrFiles): PageStage {
  return {
    scope: "page",
    needs: ["image"],
    adds: ["sheet"],
    async run({ document, page, layers, model }) {
      const { pixels, width, layer } = layers.get("image");
      const sheet = (layer && (await digitalSheet(pixels, layer))) ?? (await rectify(pixels, createOcr(files, model)));
      if (sheet.layer && layer?.setAside)
        document.record("set-aside", {
          page: page.page,
          reason: "sideways or aslant",
          text: layer.setAside,
          box: page.box,
        });
      layers.set("sheet", { ...sheet, transform: compose(scaling(pixels.width / width), sheet.transform) });
      page.rotation = sheet.rotation;
      document.record("rectified", { page: page.page, rotation: sheet.rotation });
    },
  };
}

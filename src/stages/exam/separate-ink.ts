import { z } from "zod";
import { toGrey } from "../../image/raster.ts";
import { PrintLayer } from "../../pipeline/released-layers.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { createPageNetwork } from "../../recognition/glyphs/network.ts";
import { withTextAsPrint } from "../../recognition/layer/glyphs.ts";
import { separateInks } from "../../recognition/text/print.ts";

const optionsSchema = z.object({
  /** Whether words are read with the handwriting lifted off them. */
  lift: z.boolean().default(true),
});

/** Parts print, handwriting and grading marks, and finds the glyphs of the first two. */
export function separateInkStage(options: Record<string, unknown>): PageStage {
  const { lift } = optionsSchema.parse(options);
  return {
    scope: "page",
    needs: ["sheet"],
    adds: ["print"],
    async run({ layers, model }) {
      const { lit, textHeight, layer } = layers.get("sheet");
      const inferred = await createPageNetwork(model)(lit, textHeight);
      const predictions = layer ? await withTextAsPrint(inferred, layer) : inferred;
      const inks = await separateInks(lit, predictions);
      layers.set("print", new PrintLayer(lift ? inks : { ...inks, greyscale: toGrey(lit) }, predictions, textHeight));
    },
  };
}

import { mathOptionsSchema } from "../../recognition/formula/options.ts";
import type { Tools } from "../../recognition/formula/readers.ts";
import { FormulaRecogniser } from "../../recognition/formula/recogniser.ts";
import type { PrintReader } from "../../recognition/text/formulas.ts";

const recogniser = new FormulaRecogniser(mathOptionsSchema.parse({}));

export function createPrintReader(tools: Tools): PrintReader {
  return (crop, digit, printed) =>
    recogniser.read(
      printed ? { crop, digit, printed } : { image: { pixels: crop, width: crop.width, height: crop.height } },
      tools,
    );
}

import type { PrintReader } from "../../exam/reading/formulas.ts";
import { mathOptionsSchema } from "../../math/options.ts";
import type { Tools } from "../../math/readers.ts";
import { FormulaRecogniser } from "../../math/recogniser.ts";

const recogniser = new FormulaRecogniser(mathOptionsSchema.parse({}));

export function createPrintReader(tools: Tools): PrintReader {
  return async (crop, digit, printed) => (await recogniser.read({ crop, digit, printed }, tools))?.latex;
}

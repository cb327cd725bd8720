import type { Random } from "../../../src/base/random.ts";
import { type Raster, resize } from "../../../src/image/raster.ts";
import type { SymbolTree } from "../../../src/latex/tree.ts";
import { prepareImage } from "../../../src/recognition/formula/prepare.ts";
import type { FormulaInput } from "../../../src/recognition/formula/readers.ts";
import type { ModelLoader } from "../../../src/runtime/model.ts";
import { FormulaPrinter } from "./printed.ts";
import { isHeldOut, readLineLabels, realLines } from "./real-lines.ts";

const PRINTED = 300;

/** Inputs that neither reader has learned from: real lines that were held out, and new print. */
export async function* heldOutInputs(
  folder: string,
  load: ModelLoader,
  random: Random,
): AsyncGenerator<{ input: FormulaInput; truth: SymbolTree }> {
  const uploaded = async (pixels: Raster): Promise<FormulaInput> => {
    const image = { pixels, width: pixels.width, height: pixels.height };
    return { image, ink: await prepareImage(image, load) };
  };
  const lines = readLineLabels().filter(({ page }) => isHeldOut(page));
  for await (const { picture, ...truth } of realLines(folder, lines)) yield { input: await uploaded(picture), truth };

  const printer = new FormulaPrinter(folder);
  for (let made = 0; made < PRINTED; made++) {
    const { picture, ...truth } = await printer.print(random);
    const scale = random.between(0.35, 1);
    const pixels = await resize(picture, scale * picture.width, scale * picture.height);
    yield { input: { image: { pixels, width: pixels.width, height: pixels.height } }, truth };
  }
}

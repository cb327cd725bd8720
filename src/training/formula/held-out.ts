import type { Random } from "../../base/random.ts";
import { grow } from "../../lib/image/geometry.ts";
import { type Raster, resize } from "../../lib/image/raster.ts";
import { strokesOf, treeOf } from "../../lib/ink/formula.ts";
import { boundsOf, mapPoints } from "../../lib/ink/strokes.ts";
import type { SymbolTree } from "../../lib/latex/tree.ts";
import type { ModelLoader } from "../../lib/runtime/model.ts";
import { prepareImage, prepareStrokes } from "../../math/prepare.ts";
import type { FormulaInput } from "../../math/readers.ts";
import { distort } from "../math/augment.ts";
import { TrainingSet } from "../math/training-set.ts";
import { drawScene } from "./handwritten.ts";
import { FormulaPrinter } from "./printed.ts";
import { isHeldOut, readLineLabels, realLines } from "./real-lines.ts";

const PRINTED = 300;
/** The size of a digit in a tablet's units, and in the pixels of a picture that is drawn from them. */
const [TABLET_DIGIT, DRAWN_DIGIT] = [100, 55];

/** Inputs that neither reader has learned from: real ink and real lines that were held out, and new print. */
export async function* heldOutInputs(
  folder: string,
  load: ModelLoader,
  random: Random,
): AsyncGenerator<{ input: FormulaInput; truth: SymbolTree }> {
  const uploaded = async (pixels: Raster): Promise<FormulaInput> => {
    const image = { pixels, width: pixels.width, height: pixels.height };
    return { image, ink: await prepareImage(image, load) };
  };
  for (const formula of new TrainingSet(folder, load).heldOut) {
    const [strokes, truth] = [strokesOf(formula.glyphs), treeOf(formula)];
    // The pixel reader is asked only about doubtful strokes, which would otherwise be too few.
    for (const { glyphs } of [formula, distort(formula, 0.6, random), distort(formula, 0.6, random)]) {
      const written = mapPoints(strokesOf(glyphs), (x, y) => [TABLET_DIGIT * x, TABLET_DIGIT * y]);
      const ink = prepareStrokes(written.map((points, at) => ({ id: String(at), points })));
      if (ink) yield { input: { ink }, truth };
    }
    const scene = { formula, strays: [], frame: grow(boundsOf(strokes), 0.3) };
    yield { input: await uploaded(drawScene(scene, random, DRAWN_DIGIT).picture), truth };
  }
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

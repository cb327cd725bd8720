// The `print` layer under the names that it had in the first release, for users' stages.
import type { Glyph } from "../document/glyph.ts";
import { addAlias, addReleasedNames, type ReleasedGlyph } from "../document/released-fields.ts";
import type { Raster } from "../image/raster.ts";
import type { PagePredictions } from "../recognition/glyphs/network.ts";
import { type Inks, Print } from "../recognition/text/print.ts";

type Glyphs = (Glyph & ReleasedGlyph)[];

export class PrintLayer extends Print {
  declare readonly inks: Inks & { tones: Raster };

  constructor(inks: Inks, predictions: PagePredictions, textHeight: number) {
    super(inks, predictions, textHeight);
    addAlias(inks, "tones", "greyscale");
    addAlias(predictions, "shares", "softMasks");
  }

  get tones(): Raster {
    return this.greyscale;
  }

  get sighting(): Omit<PagePredictions, "printed" | "written"> & { shares: Raster; printed: Glyphs; written: Glyphs } {
    const { printed, written } = this.predictions;
    for (const glyph of [...printed, ...written]) addReleasedNames(glyph);
    return this.predictions as unknown as PrintLayer["sighting"];
  }

  get glyphs(): Readonly<Glyphs> {
    return this.sighting.printed;
  }

  /** The same page with some pixels turned to paper. */
  without(erased: Iterable<ArrayLike<number>>): PrintLayer {
    const copy = (ink: Raster) => ({ ...ink, data: Uint8Array.from(ink.data) });
    const [print, greyscale] = [copy(this.inks.print), copy(this.greyscale)];
    for (const pixels of erased) {
      for (let i = 0; i < pixels.length; i++) print.data[pixels[i]] = greyscale.data[pixels[i]] = 255;
    }
    return new PrintLayer({ ...this.inks, print, greyscale }, this.predictions, this.textHeight);
  }
}

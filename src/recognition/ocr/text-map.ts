import { createRaster, crop, type Raster } from "../../image/raster.ts";
import type { Model } from "../../runtime/model.ts";
import { toTensor } from "./tensor.ts";

/** The detector's sides must be multiples of this. */
const STRIDE = 32;
/** The detector needs about 180 MB a megapixel, so a page goes through in bands, which also share the cores. */
const BAND_PIXELS = 500_000;
const BAND_OVERLAP = 32;

const roundUp = (side: number): number => Math.ceil(side / STRIDE) * STRIDE;

/** How surely, 0 to 255, each pixel of a grey page lies in the core of a line: its middle third or so. */
export async function detectText(detector: Model, page: Raster): Promise<Raster> {
  const map = createRaster(page.width, page.height);
  const bands = Math.ceil((page.width * page.height) / BAND_PIXELS);
  const bandHeight = roundUp(page.height / bands);
  const tops = Array.from({ length: Math.ceil(page.height / bandHeight) }, (_, band) => band * bandHeight);
  await Promise.all(
    tops.map(async (top) => {
      const bottom = Math.min(page.height, top + bandHeight);
      const start = Math.max(0, top - BAND_OVERLAP);
      const band = crop(page, [0, start, page.width, bottom + BAND_OVERLAP]);
      const width = roundUp(band.width);
      const [scores] = Object.values(await detector.run([toTensor(band, width, roundUp(band.height))]));
      const data = scores.data as Float32Array;
      for (let y = top; y < bottom; y++) {
        for (let x = 0; x < page.width; x++) map.data[y * page.width + x] = 255 * data[(y - start) * width + x];
      }
    }),
  );
  return map;
}

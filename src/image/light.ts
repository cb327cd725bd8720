import { close } from "./morphology.ts";
import { createRaster, fromSharp, type Raster, resize, toSharp } from "./raster.ts";

/** The paper is estimated on a copy so small that the widest stroke spans twice this many pixels. */
const REACH = 6;

/** The colour of the bare paper under each pixel, on a small copy. `stroke` is the widest mark to see through. */
export async function bareSurface(raster: Raster, stroke: number): Promise<Raster> {
  const scale = Math.min(1, (2 * REACH) / stroke);
  const small = await resize(raster, raster.width * scale, raster.height * scale);
  return close(small, (stroke * scale) / 2);
}

/** Divides out shadows and the light's colour, so that bare paper is white everywhere. */
export async function evenLight(raster: Raster, stroke: number): Promise<Raster> {
  const { width, height, channels } = raster;
  const surface = toSharp(await bareSurface(raster, stroke));
  const paper = (await fromSharp(surface.resize(width, height, { fit: "fill", kernel: "linear" }), channels)).data;
  const lit = createRaster(width, height, channels);
  // The offset keeps noise in the deepest shadow from being blown up into marks.
  for (let at = 0; at < paper.length; at++)
    lit.data[at] = Math.min(255, (255 * (raster.data[at] + 4)) / (paper[at] + 4));
  return lit;
}

/** Maps `black` to 0 and `white` to 255. */
export function stretch(raster: Raster, black: number, white: number): Raster {
  const table = Uint8ClampedArray.from({ length: 256 }, (_, value) => (255 * (value - black)) / (white - black));
  const result = createRaster(raster.width, raster.height, raster.channels);
  for (let at = 0; at < result.data.length; at++) result.data[at] = table[raster.data[at]];
  return result;
}

/** The value at a share, 0 to 1, of the sorted pixels that are darker than `below`; `below` if there are none. */
export function levelAt({ data }: Raster, share: number, below = 256): number {
  const counts = new Uint32Array(256);
  for (let at = 0; at < data.length; at++) counts[data[at]]++;
  let remaining = share * counts.subarray(0, below).reduce((total, count) => total + count, 0);
  for (let level = 0; level < below; level++) {
    remaining -= counts[level];
    if (remaining < 0) return level;
  }
  return below;
}

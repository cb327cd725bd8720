import { close } from "./morphology.ts";
import { createRaster, type Raster, resize } from "./raster.ts";

/** The paper is estimated on a copy so small that the widest stroke spans twice this many pixels. */
const REACH = 6;
/** Added to both the pixel and the paper, it keeps noise in the deepest shadow from being blown up into marks. */
const SHADOW_OFFSET = 4;
/** A level above the first, on this many pixels for each white one, may be a ground of its own. */
const [MID_GREY, LEAST_GROUND] = [64, 0.01];
const GAINS = Int32Array.from({ length: 256 }, (_, paper) => (255 * 4096) / (paper + SHADOW_OFFSET));

/** The colour of the bare paper under each pixel, on a small copy. `stroke` is the widest mark to see through. */
export async function bareSurface(raster: Raster, stroke: number): Promise<Raster> {
  const scale = Math.min(1, (2 * REACH) / stroke);
  const small = await resize(raster, raster.width * scale, raster.height * scale);
  return close(small, (stroke * scale) / 2);
}

/** Divides out shadows and the light's colour, so that bare paper is white everywhere. */
export async function evenLight(raster: Raster, stroke: number): Promise<Raster> {
  const { width, height, channels } = raster;
  const surface = await bareSurface(raster, stroke);
  const lit = createRaster(width, height, channels);
  const stride = width * channels;
  let [upper, lower] = [0, 1].map((row) => gainsAlong(surface, row, new Int32Array(stride)));
  let row = 0;
  for (let y = 0; y < height; y++) {
    const place = Math.max(0, ((y + 0.5) * surface.height) / height - 0.5);
    for (; row + 1 <= place; row++) [upper, lower] = [lower, gainsAlong(surface, row + 2, upper)];
    relight(
      raster.data.subarray(y * stride),
      lit.data.subarray(y * stride),
      upper,
      lower,
      Math.floor(256 * (place - row)),
    );
  }
  return lit;
}

/** The same for a grey picture of a few lines. Ink on plain white is left as it is. */
export async function evenLightOfLines(grey: Raster): Promise<Raster> {
  const counts = histogramOf(grey.data);
  const hasOneGround = counts.slice(MID_GREY, 255).every((count) => count < LEAST_GROUND * counts[255]);
  return hasOneGround ? grey : evenLight(grey, Math.max(24, Math.min(grey.width, grey.height) / 3));
}

/** What whitens a row of the surface, in 4096ths, drawn out to fill `gains`. */
function gainsAlong(surface: Raster, row: number, gains: Int32Array): Int32Array {
  const { channels, data } = surface;
  const width = gains.length / channels;
  const start = Math.min(row, surface.height - 1) * surface.width;
  const [pace, last] = [(256 * surface.width) / width, 256 * (surface.width - 1)];
  for (let x = 0, out = 0; x < width; x++) {
    const place = Math.min(last, Math.max(0, (x + 0.5) * pace - 128)) | 0;
    const share = place & 255;
    const step = share > 0 ? channels : 0;
    for (let at = (start + (place >> 8)) * channels, end = at + channels; at < end; at++) {
      const gain = GAINS[data[at]];
      gains[out++] = gain + ((share * (GAINS[data[at + step]] - gain)) >> 8);
    }
  }
  return gains;
}

/** The gain lies `share` 256ths of the way from `upper` to `lower`. */
function relight(from: Uint8Array, to: Uint8Array, upper: Int32Array, lower: Int32Array, share: number): void {
  for (let at = 0; at < upper.length; at++) {
    const gain = upper[at] + ((share * (lower[at] - upper[at])) >> 8);
    const excess = (((from[at] + SHADOW_OFFSET) * gain + 2048) >> 12) - 255;
    // The least of 255 and the product, without a branch that the paper's grain would upset.
    to[at] = 255 + (excess & (excess >> 31));
  }
}

/** Maps `black` to 0 and `white` to 255. */
export function stretch(raster: Raster, black: number, white: number): Raster {
  const table = Uint8ClampedArray.from({ length: 256 }, (_, value) => (255 * (value - black)) / (white - black));
  const result = createRaster(raster.width, raster.height, raster.channels);
  const [from, to] = [raster.data, result.data];
  for (let at = 0; at < to.length; at++) to[at] = table[from[at]];
  return result;
}

/** The value at a share, 0 to 1, of the sorted pixels that are darker than `below`; `below` if there are none. */
export function levelAt({ data }: Pick<Raster, "data">, share: number, below = 256): number {
  return levelIn(histogramOf(data), share, below);
}

/** The same from a histogram, for those who ask for several levels. */
export function levelIn(counts: readonly number[], share: number, below = 256): number {
  let remaining = 0;
  for (let level = 0; level < below; level++) remaining += counts[level];
  remaining *= share;
  for (let level = 0; level < below; level++) {
    remaining -= counts[level];
    if (remaining < 0) return level;
  }
  return below;
}

/** How many pixels have each value. */
export function histogramOf(data: Uint8Array): number[] {
  const counts = Array<number>(256).fill(0);
  // Counting in runs spares the processor from waiting on one counter all across a flat ground.
  for (let start = 0, end = 0; start < data.length; start = end) {
    const value = data[start];
    while (end < data.length && data[end] === value) end++;
    counts[value] += end - start;
  }
  return counts;
}

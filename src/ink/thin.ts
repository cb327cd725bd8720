import type { InkMap } from "./draw.ts";

/** Out of 255: the coverage from which a pixel counts as ink. */
export const INK_LEVEL = 110;

/** Ink worn down to lines one pixel wide. The mask has a blank border of one pixel around the original map. */
export interface Skeleton {
  mask: Uint8Array;
  stride: number;
  /** The offsets in `mask` that are set. */
  pixels: number[];
  /** The mean width of the lines before thinning. */
  penWidth: number;
}

/** Offsets of a pixel's eight neighbours, clockwise from north. */
export function neighbourOffsets(stride: number): number[] {
  return [-stride, 1 - stride, 1, stride + 1, stride, stride - 1, -1, -stride - 1];
}

/** Guo and Hall's rule: may a pixel with these neighbours (a bit each, clockwise from north) go in this pass? */
function isRemovable(neighbours: number, pass: number): boolean {
  const [n, ne, e, se, s, sw, w, nw] = Array.from({ length: 8 }, (_, bit) => (neighbours >> bit) & 1);
  const groups = (~n & (ne | e)) + (~e & (se | s)) + (~s & (sw | w)) + (~w & (nw | n));
  const sides = Math.min((nw | n) + (ne | e) + (se | s) + (sw | w), (n | ne) + (e | se) + (s | sw) + (w | nw));
  const sheltered = pass === 0 ? (s | sw | ~nw) & w : (n | ne | ~se) & e;
  return groups === 1 && sides >= 2 && sides <= 3 && !sheltered;
}

const REMOVABLE = [0, 1].map((pass) => Uint8Array.from({ length: 256 }, (_, code) => Number(isRemovable(code, pass))));

/** Thins ink to its centre lines, keeping every component and every hole. */
export function thin({ width, height, data }: InkMap): Skeleton {
  const stride = width + 2;
  const mask = new Uint8Array(stride * (height + 2));
  let pixels: number[] = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (data[y * width + x] >= INK_LEVEL) pixels.push((y + 1) * stride + x + 1);
    }
  }
  for (const pixel of pixels) mask[pixel] = 1;

  const area = pixels.length;
  const offsets = neighbourOffsets(stride);
  for (let pass = 0, idlePasses = 0; idlePasses < 2; pass ^= 1) {
    const kept: number[] = [];
    const removed: number[] = [];
    for (const pixel of pixels) {
      let neighbours = 0;
      for (let bit = 0; bit < 8; bit++) neighbours |= mask[pixel + offsets[bit]] << bit;
      (REMOVABLE[pass][neighbours] ? removed : kept).push(pixel);
    }
    for (const pixel of removed) mask[pixel] = 0;
    idlePasses = removed.length > 0 ? 0 : idlePasses + 1;
    pixels = kept;
  }
  return { mask, stride, pixels, penWidth: area / Math.max(pixels.length, 1) };
}

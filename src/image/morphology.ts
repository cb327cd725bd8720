import { createRaster, invert, type Raster } from "./raster.ts";

/** The top bit of each byte in a word. */
const TOPS = 0x80808080 | 0;

/** Each pixel becomes the brightest within the given reach, channel by channel. */
export function dilate(raster: Raster, reachX: number, reachY: number = reachX): Raster {
  const { width, height, channels } = raster;
  const result = createRaster(width, height, channels);
  result.data.set(raster.data);
  const bytes = new DataView(result.data.buffer);
  const stride = width * channels;
  for (const shift of doublingShifts(reachX)) {
    for (let y = 0; y < height; y++) spread(bytes, y * stride, (y + 1) * stride, shift * channels);
  }
  for (const shift of doublingShifts(reachY)) spread(bytes, 0, height * stride, shift * stride);
  return result;
}

export function erode(raster: Raster, reachX: number, reachY: number = reachX): Raster {
  return invert(dilate(invert(raster), reachX, reachY));
}

/** Fills in whatever dark feature is narrower than twice the reach, and leaves wider edges where they are. */
export function close(raster: Raster, reachX: number, reachY: number = reachX): Raster {
  return erode(dilate(raster, reachX, reachY), reachX, reachY);
}

/** 1, 2, 4... adding up to `reach`: spreading by each in turn covers every distance in few passes. */
function doublingShifts(reach: number): number[] {
  const shifts: number[] = [];
  for (let left = Math.round(reach), shift = 1; left > 0; left -= shift, shift *= 2) shifts.push(Math.min(shift, left));
  return shifts;
}

/** Brightens each byte by the one `shift` after it, and then by the one `shift` before it, four at a time. */
function spread(bytes: DataView, start: number, end: number, shift: number): void {
  let at = start;
  for (; at + 4 <= end - shift; at += 4)
    bytes.setInt32(at, brighter(bytes.getInt32(at, true), bytes.getInt32(at + shift, true)), true);
  for (; at < end - shift; at++) bytes.setUint8(at, Math.max(bytes.getUint8(at), bytes.getUint8(at + shift)));
  for (at = end - 4; at >= start + shift; at -= 4)
    bytes.setInt32(at, brighter(bytes.getInt32(at, true), bytes.getInt32(at - shift, true)), true);
  for (at += 3; at >= start + shift; at--) bytes.setUint8(at, Math.max(bytes.getUint8(at), bytes.getUint8(at - shift)));
}

/** The greater of each pair of bytes in two words. */
function brighter(a: number, b: number): number {
  // The subtraction compares the low seven bits, which decide where the top bits are equal.
  const isAhead = ((a & ~b) | (~(a ^ b) & ((a | TOPS) - (b & ~TOPS)))) & TOPS;
  return b ^ ((a ^ b) & Math.imul(isAhead >>> 7, 255));
}

import { createRaster, invert, type Raster } from "./raster.ts";

/** Each pixel becomes the brightest within the given reach, channel by channel. */
export function dilate(raster: Raster, reachX: number, reachY: number = reachX): Raster {
  const { width, height, channels } = raster;
  const result = createRaster(width, height, channels);
  result.data.set(raster.data);
  const stride = width * channels;
  for (const shift of doublingShifts(reachX)) {
    for (let y = 0; y < height; y++) spread(result.data, y * stride, (y + 1) * stride, shift * channels);
  }
  for (const shift of doublingShifts(reachY)) spread(result.data, 0, height * stride, shift * stride);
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

function spread(data: Uint8Array, start: number, end: number, shift: number): void {
  for (let at = start; at < end - shift; at++) data[at] = Math.max(data[at], data[at + shift]);
  for (let at = end - 1; at >= start + shift; at--) data[at] = Math.max(data[at], data[at - shift]);
}

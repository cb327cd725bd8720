import { clamp, mean, median } from "../stats.ts";
import { invert, type Raster, shrinkToFit, toGrey } from "./raster.ts";

const SAMPLE_SIDE = 768;
const TILE = 32;

/** The raster with dark ink on a light ground, inverted if it came the other way round. */
export async function darkOnLight(raster: Raster): Promise<Raster> {
  const grey = toGrey(await shrinkToFit(raster, SAMPLE_SIDE));
  let lightInk = 0;
  for (let top = 0; top < grey.height; top += TILE) {
    for (let left = 0; left < grey.width; left += TILE) lightInk += inkVote(grey, left, top);
  }
  return lightInk > 0 ? invert(raster) : raster;
}

/**
 * Ink is the minority, so it pulls a tile's mean away from its median: up if light, down if dark.
 * Judging tile by tile keeps a dark desk or a dim room from counting, and the cap keeps the few
 * tiles on the paper's edge from outvoting the many with writing.
 */
function inkVote({ data, width, height }: Raster, left: number, top: number): number {
  const values: number[] = [];
  for (let y = top; y < Math.min(height, top + TILE); y++) {
    for (let x = left; x < Math.min(width, left + TILE); x++) values.push(data[y * width + x]);
  }
  return clamp(mean(values) - median(values), -8, 8);
}

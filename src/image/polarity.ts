import { clamp } from "../base/stats.ts";
import type { Box } from "./geometry.ts";
import { levelAt } from "./light.ts";
import { greyAt, invert, type Raster } from "./raster.ts";

/** A picture has at most this many tiles along a side, each of at least `TILE` pixels and so many samples across. */
const [MAX_TILES, TILE, SAMPLES] = [24, 32, 16];

/** The raster with dark ink on a light ground, inverted if it came the other way round. */
export function darkOnLight(raster: Raster): Raster {
  const { width, height } = raster;
  const tile = Math.max(TILE, Math.ceil(Math.max(width, height) / MAX_TILES));
  const step = Math.min(width, height) < 2 * TILE ? 1 : Math.floor(tile / SAMPLES);
  let lightInk = 0;
  for (let top = 0; top < height; top += tile) {
    for (let left = 0; left < width; left += tile)
      lightInk += inkVote(raster, [left, top, Math.min(width, left + tile), Math.min(height, top + tile)], step);
  }
  return lightInk > 0 ? invert(raster) : raster;
}

/**
 * Ink is the minority, so it pulls a tile's mean away from its median: up if light, down if dark.
 * Judging tile by tile keeps a dark desk or a dim room from counting, and the cap keeps the few
 * tiles on the paper's edge from outvoting the many with writing.
 */
function inkVote(raster: Raster, [left, top, right, bottom]: Box, step: number): number {
  const samples = new Uint8Array(Math.ceil((right - left) / step) * Math.ceil((bottom - top) / step));
  let [count, total] = [0, 0];
  for (let y = top; y < bottom; y += step) {
    for (let x = left; x < right; x += step) {
      samples[count] = greyAt(raster, y * raster.width + x);
      total += samples[count++];
    }
  }
  return clamp(total / count - levelAt({ data: samples }, 0.5), -8, 8);
}

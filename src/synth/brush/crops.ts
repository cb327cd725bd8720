// Pieces of photographed handwriting, as a style stores them.

import { z } from "zod";
import { createRaster, type Raster } from "../../image/raster.ts";
import { warp } from "../../image/warp.ts";
import { ROWS } from "../../recognition/words/line-crops.ts";

const COLUMNS = 64;
export const MAX_CROPS = 24;

/** A line crop's bytes, row by row. */
export const cropSchema = z.base64({ abort: true }).length(4 * Math.ceil((ROWS * COLUMNS) / 3), { abort: true });

/** Pieces from all along some line crops. */
export function cropsOf(lineCrops: readonly Raster[]): string[] {
  const starts = lineCrops.flatMap((lineCrop) =>
    Array.from({ length: Math.max(1, Math.floor(lineCrop.width / COLUMNS)) }, (_, at) => ({
      lineCrop,
      left: at * COLUMNS,
    })),
  );
  const every = Math.ceil(starts.length / MAX_CROPS);
  return starts
    .filter((_, at) => at % every === 0)
    .map(({ lineCrop, left }) => warp(lineCrop, COLUMNS, ROWS, ([x, y]) => [left + x, y], 0))
    .map(({ data }) => Buffer.from(data).toString("base64"));
}

export function pixelsOf(crop: string): Raster {
  const pixels = createRaster(COLUMNS, ROWS);
  Buffer.from(crop, "base64").copy(pixels.data);
  return pixels;
}

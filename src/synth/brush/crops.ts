// Pieces of photographed handwriting, as a style stores them.

import { z } from "zod";
import { createRaster, type Raster } from "../../lib/image/raster.ts";
import { warp } from "../../lib/image/warp.ts";
import { ROWS } from "../../words/strip.ts";

const COLUMNS = 64;
export const MAX_CROPS = 24;

/** A strip's bytes, row by row. */
export const cropSchema = z.base64({ abort: true }).length(4 * Math.ceil((ROWS * COLUMNS) / 3), { abort: true });

/** Pieces from all along some strips. */
export function cropsOf(strips: readonly Raster[]): string[] {
  const starts = strips.flatMap((strip) =>
    Array.from({ length: Math.max(1, Math.floor(strip.width / COLUMNS)) }, (_, at) => ({ strip, left: at * COLUMNS })),
  );
  const every = Math.ceil(starts.length / MAX_CROPS);
  return starts
    .filter((_, at) => at % every === 0)
    .map(({ strip, left }) => warp(strip, COLUMNS, ROWS, ([x, y]) => [left + x, y], 0))
    .map(({ data }) => Buffer.from(data).toString("base64"));
}

export function pixelsOf(crop: string): Raster {
  const pixels = createRaster(COLUMNS, ROWS);
  Buffer.from(crop, "base64").copy(pixels.data);
  return pixels;
}

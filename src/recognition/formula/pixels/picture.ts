// From a grey picture of any size to what the pixel reader's networks take.
import { clamp } from "../../../base/stats.ts";
import { type Box, heightOf, widthOf } from "../../../image/geometry.ts";
import { histogramOf, levelIn } from "../../../image/light.ts";
import { crop, type Raster, resize } from "../../../image/raster.ts";
import type { Tensor } from "../../../runtime/model.ts";

/** The height of a digit at which the networks read. */
export const DIGIT_PIXELS = 22;
/** The side of the detector's coarsest cell, and the least blank paper around a picture. */
const [CELL, MARGIN] = [16, 4];
/** The shares of the pixels that are darker than the ink's grey level, and than the paper's. */
const [INK_SHARE, PAPER_SHARE] = [0.003, 0.6];
/** In grey levels. It keeps the grain of blank paper from being stretched into ink. */
const LEAST_CONTRAST = 24;

export interface Picture {
  /** `[1, 1, height, width]`: 0 for paper, about 1 for ink. */
  darkness: Tensor<Float32Array>;
  /** From its pixels to those of the picture that it was cut from. */
  toSource(box: Box): Box;
}

/** A region of a picture whose digits are `digit` pixels high, as `darkness_of` in the trainer makes it. */
export async function pictureOf(grey: Raster, region: Box, digit: number): Promise<Picture> {
  const scale = DIGIT_PIXELS / digit;
  const { data, width, height } = await resize(crop(grey, region), widthOf(region) * scale, heightOf(region) * scale);
  const counts = histogramOf(data);
  const paper = levelIn(counts, PAPER_SHARE);
  const contrast = Math.max(paper - levelIn(counts, INK_SHARE), LEAST_CONTRAST);
  const levels = Float32Array.from(counts, (_, level) => clamp((paper - level) / contrast, -1, 1.5));

  const [columns, rows] = [width + 2 * MARGIN, height + MARGIN].map(
    (side) => Math.max(2, Math.ceil(side / CELL)) * CELL,
  );
  const offset = [MARGIN, (rows - height) >> 1];
  const darkness = new Float32Array(columns * rows);
  for (let y = 0; y < height; y++) {
    for (let x = 0, to = (y + offset[1]) * columns + offset[0]; x < width; x++)
      darkness[to + x] = levels[data[y * width + x]];
  }
  const steps = [widthOf(region) / width, heightOf(region) / height];
  return {
    darkness: { data: darkness, dims: [1, 1, rows, columns] },
    toSource: (box) => box.map((edge, side) => region[side % 2] + (edge - offset[side % 2]) * steps[side % 2]) as Box,
  };
}

/** The same picture as the text recogniser takes it: three channels, from -1 for black to 1. */
export function forTextRecogniser({ data, dims }: Tensor<Float32Array>): Tensor<Float32Array> {
  const channels = new Float32Array(3 * data.length);
  for (let at = 0; at < data.length; at++) channels[at] = clamp(0.85 - 1.7 * data[at], -1, 1);
  channels.copyWithin(data.length, 0, data.length).copyWithin(2 * data.length, 0, data.length);
  return { data: channels, dims: [1, 3, dims[2], dims[3]] };
}

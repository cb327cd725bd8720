import { deflateSync } from "node:zlib";
import type { Box } from "../../../src/image/geometry.ts";
import type { Raster } from "../../../src/image/raster.ts";
import type { Edge } from "../../../src/latex/tree.ts";
import type { Style } from "../../../src/recognition/formula/pixels/styles.ts";

/** The height of a digit in a drawn sample. It is above the size that is read, so that the trainer only shrinks. */
export const DRAWN_DIGIT_PIXELS = 30;

/** A grey picture of a formula, dark on light, and the tree of its symbols. */
export interface Sample {
  picture: Raster;
  labels: string[];
  styles: Style[];
  edges: Edge[];
  /** In the picture's pixels. A real line has none until it is aligned. */
  boxes?: Box[];
  /** Where a real line is from, and its label. */
  source?: { page: string; latex: string };
}

/** One line of a samples file. */
export function encodeSample({ picture, boxes, ...rest }: Sample): string {
  const { width, height, data } = picture;
  const rounded = boxes?.map((box) => box.map((at) => Math.round(10 * at) / 10));
  const grey = deflateSync(data, { level: 1 }).toString("base64");
  return `${JSON.stringify({ width, height, digit: boxes && DRAWN_DIGIT_PIXELS, boxes: rounded, ...rest, grey })}\n`;
}

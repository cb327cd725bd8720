import type { Sharp } from "sharp";
import { darkOnLight } from "../image/polarity.ts";
import { fromSharp, type Raster } from "../image/raster.ts";
import type { TextLayer } from "./pdf/text-layer.ts";

/** One page of an upload. */
export interface PageImage {
  /** The size that a viewer shows (EXIF applied). Every box in a result is in these pixels. */
  readonly width: number;
  readonly height: number;
  /** Opaque RGB with dark ink on a light ground. Smaller than `width` x `height` for a huge photo. */
  readonly pixels: Raster;
  /** A PDF's text layer. */
  readonly layer?: TextLayer;
}

/** The pages of one upload, decoded one at a time so that memory does not grow with their number. */
export interface PageSource {
  readonly count: number;
  read(index: number): Promise<PageImage>;
  close(): void;
}

/** More pixels than this add memory but no legibility. */
const WORKING_PIXELS = 13_000_000;
/** Decoders and filters hold many rows at once, so a long thin page costs far more than its pixels. */
const WORKING_SIDE = 32_000;

/** The size at which a page is worked on: its own, unless that is huge. */
export function workingSize(width: number, height: number): { width: number; height: number } {
  const scale = Math.min(1, Math.sqrt(WORKING_PIXELS / (width * height)), WORKING_SIDE / Math.max(width, height));
  const [across, down] = [width, height].map((side) => Math.min(WORKING_SIDE, Math.ceil(side * scale)));
  return { width: across, height: down };
}

/** What is known of an image before it is decoded. */
export interface Header {
  width: number;
  height: number;
  hasAlpha: boolean;
}

/** Brings any image to the one form that stages see. */
export async function toPageImage(image: Sharp, { width, height, hasAlpha }: Header): Promise<PageImage> {
  const size = workingSize(width, height);
  if (size.width < width || size.height < height) image.resize({ ...size, fit: "fill" });
  if (hasAlpha) image.flatten({ background: (await hasOnlyLightInk(image)) ? "black" : "white" });
  return { width, height, pixels: darkOnLight(await fromSharp(image, 3)) };
}

/** White writing on a transparent ground would vanish on white paper. */
async function hasOnlyLightInk(image: Sharp): Promise<boolean> {
  const rgba = await image.clone().toColourspace("srgb").ensureAlpha().raw({ depth: "uchar" }).toBuffer();
  let opaque = 0;
  for (let at = 0; at < rgba.length; at += 4) {
    if (rgba[at + 3] < 128) continue;
    if (rgba[at] + rgba[at + 1] + rgba[at + 2] < 3 * 160) return false;
    opaque++;
  }
  // Where most is opaque, the light part is the paper and not the ink.
  return opaque > 0 && opaque < rgba.length / 4 / 2;
}

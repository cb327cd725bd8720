import sharp, { type Sharp } from "sharp";
import { type Box, heightOf, pixelBox, widthOf } from "./geometry.ts";

/** 8-bit pixels, row by row from the top left: grey, or interleaved RGB. 0 is black. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly channels: 1 | 3;
  readonly data: Uint8Array;
}

export function createRaster(width: number, height: number, channels: 1 | 3 = 1, fill = 0): Raster {
  return { width, height, channels, data: new Uint8Array(width * height * channels).fill(fill) };
}

export function toSharp({ data, width, height, channels }: Raster): Sharp {
  return sharp(data, { raw: { width, height, channels } });
}

export async function fromSharp(image: Sharp, channels: 1 | 3): Promise<Raster> {
  const { data, info } = await image
    .removeAlpha()
    .toColourspace(channels === 1 ? "b-w" : "srgb")
    .raw({ depth: "uchar" })
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, channels, data };
}

export function toGrey(raster: Raster): Raster {
  if (raster.channels === 1) return raster;
  const grey = createRaster(raster.width, raster.height);
  const rgb = raster.data;
  for (let i = 0, at = 0; i < grey.data.length; i++, at += 3) {
    grey.data[i] = (77 * rgb[at] + 150 * rgb[at + 1] + 29 * rgb[at + 2] + 128) >> 8;
  }
  return grey;
}

export function toRgb(raster: Raster): Raster {
  if (raster.channels === 3) return raster;
  const data = new Uint8Array(3 * raster.data.length).map((_, at) => raster.data[Math.floor(at / 3)]);
  return { ...raster, channels: 3, data };
}

export async function resize(raster: Raster, width: number, height: number): Promise<Raster> {
  const [columns, rows] = [width, height].map((side) => Math.max(1, Math.round(side)));
  if (columns === raster.width && rows === raster.height) return raster;
  return fromSharp(toSharp(raster).resize(columns, rows, { fit: "fill" }), raster.channels);
}

/** Scales down, never up, until the longer side is at most `side`. */
export function shrinkToFit(raster: Raster, side: number): Promise<Raster> {
  const scale = Math.min(1, side / Math.max(raster.width, raster.height));
  return resize(raster, raster.width * scale, raster.height * scale);
}

export function crop(raster: Raster, wanted: Box): Raster {
  const box = pixelBox(wanted, raster);
  const { channels } = raster;
  const part = createRaster(widthOf(box), heightOf(box), channels);
  for (let y = 0; y < part.height; y++) {
    const start = ((box[1] + y) * raster.width + box[0]) * channels;
    part.data.set(raster.data.subarray(start, start + part.width * channels), y * part.width * channels);
  }
  return part;
}

export function invert(raster: Raster): Raster {
  const data = new Uint8Array(raster.data.length);
  for (let i = 0; i < data.length; i++) data[i] = 255 - raster.data[i];
  return { ...raster, data };
}

import sharp, { type Sharp } from "sharp";
import { type Box, heightOf, pixelBox, widthOf } from "./geometry.ts";
import { resampleAxis } from "./resample.ts";

/** In bytes: up to this size, a picture is shrunk sooner here than sharp can be called. */
const SMALL = 60_000;

/** 8-bit pixels, row by row from the top left: grey, or interleaved RGB. 0 is black. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly channels: 1 | 3;
  readonly data: Uint8Array;
}

export function createRaster(width: number, height: number, channels: 1 | 3 = 1, fill = 0): Raster {
  const data = new Uint8Array(width * height * channels);
  return { width, height, channels, data: fill === 0 ? data : data.fill(fill) };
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
  // One kind of array everywhere keeps the pixel loops fast.
  return {
    width: info.width,
    height: info.height,
    channels,
    data: new Uint8Array(data.buffer, data.byteOffset, data.length),
  };
}

export function toGrey(raster: Raster): Raster {
  if (raster.channels === 1) return raster;
  const grey = createRaster(raster.width, raster.height);
  const [from, to] = [raster.data, grey.data];
  for (let pixel = 0; pixel < to.length; pixel++) to[pixel] = brightnessAt(from, 3 * pixel);
  return grey;
}

export function greyAt({ data, channels }: Raster, pixel: number): number {
  return channels === 1 ? data[pixel] : brightnessAt(data, 3 * pixel);
}

function brightnessAt(rgb: Uint8Array, at: number): number {
  return (77 * rgb[at] + 150 * rgb[at + 1] + 29 * rgb[at + 2] + 128) >> 8;
}

export function toRgb(raster: Raster): Raster {
  if (raster.channels === 3) return raster;
  const grey = raster.data;
  const data = new Uint8Array(3 * grey.length);
  for (let i = 0, at = 0; i < grey.length; i++, at += 3) data[at] = data[at + 1] = data[at + 2] = grey[i];
  return { ...raster, channels: 3, data };
}

export async function resize(raster: Raster, width: number, height: number): Promise<Raster> {
  const [columns, rows] = [width, height].map((side) => Math.max(1, Math.round(side)));
  if (columns === raster.width && rows === raster.height) return raster;
  const { channels, data } = raster;
  if (data.length > SMALL && columns < raster.width)
    return fromSharp(toSharp(raster).resize(columns, rows, { fit: "fill" }), channels);
  const drawnOut = resampleAxis(data, raster.width, columns, channels);
  return {
    width: columns,
    height: rows,
    channels,
    data: resampleAxis(drawnOut, raster.height, rows, columns * channels),
  };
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
  const { length } = raster.data;
  const words = new Int32Array(Math.ceil(length / 4));
  const data = new Uint8Array(words.buffer, 0, length);
  data.set(raster.data);
  for (let at = 0; at < words.length; at++) words[at] = ~words[at];
  return { width: raster.width, height: raster.height, channels: raster.channels, data };
}

/** A grey raster with its rows as columns. */
export function transpose({ data, width, height }: Raster): Raster {
  const result = createRaster(height, width);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) result.data[x * height + y] = data[y * width + x];
  return result;
}

import type { Random } from "../../base/random.ts";
import { createRaster, fromSharp, type Raster, toSharp } from "../../image/raster.ts";
import type { InkMap } from "../../ink/draw.ts";

export type Colour = readonly [red: number, green: number, blue: number];

export interface Pigment {
  colour: Colour;
  /** Above 1, thin lines darken as they do where ink spreads. */
  opacity: number;
  /** How much the paper's tooth shows through, from 0 to 1. */
  grain: number;
}

interface Size {
  width: number;
  height: number;
}

/** An empty layer of ink for a picture. */
export const layerFor = ({ width, height }: Size): Raster => createRaster(width, height);

export function sheetOf({ width, height }: Size, colour: Colour): Raster {
  return { width, height, channels: 3, data: Buffer.alloc(3 * width * height, Uint8Array.from(colour)) };
}

/** Lays ink on an RGB picture. Ink only darkens, so what is under it shows through. */
export function stain({ data }: Raster, map: InkMap, { colour, opacity, grain }: Pigment, random: Random): void {
  const absorbed = colour.map((level) => (opacity * (1 - level / 255)) / 255);
  for (let i = 0; i < map.data.length; i++) {
    if (map.data[i] === 0) continue;
    const cover = map.data[i] * (1 - random.between(0, grain));
    for (let channel = 0; channel < 3; channel++) data[3 * i + channel] *= Math.max(0, 1 - cover * absorbed[channel]);
  }
}

/** Lays something opaque on an RGB picture. */
export function cover({ data }: Raster, map: InkMap, colour: Colour): void {
  for (let i = 0; i < map.data.length; i++) {
    if (map.data[i] === 0) continue;
    for (let channel = 0; channel < 3; channel++) {
      data[3 * i + channel] += ((colour[channel] - data[3 * i + channel]) * map.data[i]) / 255;
    }
  }
}

export function blurred(raster: Raster, sigma: number): Promise<Raster> {
  return fromSharp(toSharp(raster).blur({ sigma: Math.max(0.3, sigma), minAmplitude: 0.05 }), raster.channels);
}

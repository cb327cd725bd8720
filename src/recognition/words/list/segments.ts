// A word as straight line segments, found by Gabor filters that are set from the width of its strokes.

import { mean } from "../../../base/stats.ts";
import { components } from "../../../image/components.ts";
import type { Raster } from "../../../image/raster.ts";
import { strokeWidthOf } from "./upright.ts";

export const DIRECTIONS = 8;
/** The filters' bandwidth in directions, and their wavelength in stroke widths. */
const [ALPHA, BETA] = [2, 2.5];
/** The share of the strongest answer from which a pixel is on a line. */
const LEAST_ENERGY = 0.2;
/** A smaller patch of answers is noise, and no line. */
const LEAST_PIXELS = 5;
/** A filter's width against its length. It is narrower, so that it answers less to the next stroke. */
const ASPECT = 0.75;
/** Taps of less weight, and pixels of less ink out of 255, add little and are skipped for speed. */
const [LEAST_WEIGHT, LEAST_INK] = [0.05, 16];

export interface Segment {
  /** In eighths of half a turn, from level. */
  direction: number;
  x: number;
  y: number;
  length: number;
}

/** The taps of the filter for lines in one direction. */
export function gaborFilter(direction: number, strokeWidth: number) {
  const wavelength = BETA * strokeWidth;
  const sigmaAlong = (DIRECTIONS * Math.sqrt((2 * Math.LN2) / Math.PI) * wavelength) / (ALPHA * Math.PI);
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((direction * Math.PI) / DIRECTIONS));
  const reach = Math.ceil(sigmaAlong);
  const taps: { x: number; y: number; real: number; imaginary: number }[] = [];
  for (let y = -reach; y <= reach; y++) {
    for (let x = -reach; x <= reach; x++) {
      const [along, across] = [x * cos - y * sin, x * sin + y * cos];
      const weight = Math.exp(-Math.PI * ((along / sigmaAlong) ** 2 + (across / (ASPECT * sigmaAlong)) ** 2));
      const phase = (2 * Math.PI * across) / wavelength;
      if (weight > LEAST_WEIGHT)
        taps.push({ x, y, real: weight * Math.cos(phase), imaginary: weight * Math.sin(phase) });
    }
  }
  return taps;
}

/** From left to right. */
export function segmentsOf(word: Raster): Segment[] {
  const strokeWidth = strokeWidthOf(word);
  const energies = Array.from({ length: DIRECTIONS }, (_, at) => energyOf(word, gaborFilter(at, strokeWidth)));
  const strongest = Math.max(...energies.map((energy) => energy.reduce((a, b) => Math.max(a, b))));
  const segments = energies.flatMap((energy, direction) => {
    const data = Uint8Array.from(energy, (value) => (value > LEAST_ENERGY * strongest ? 1 : 0));
    return components({ ...word, data }, 1, 1)
      .filter(({ pixels }) => pixels.length >= LEAST_PIXELS)
      .map(({ pixels }) => segmentThrough([...pixels], word.width, direction));
  });
  return segments.sort((a, b) => a.x - b.x);
}

function energyOf({ data, width, height }: Raster, filter: ReturnType<typeof gaborFilter>): Float32Array {
  const [real, imaginary] = [new Float32Array(data.length), new Float32Array(data.length)];
  for (let at = 0; at < data.length; at++) {
    if (data[at] < LEAST_INK) continue;
    const [x, y] = [at % width, Math.floor(at / width)];
    for (const tap of filter) {
      if (x + tap.x < 0 || x + tap.x >= width || y + tap.y < 0 || y + tap.y >= height) continue;
      real[at + tap.y * width + tap.x] += data[at] * tap.real;
      imaginary[at + tap.y * width + tap.x] += data[at] * tap.imaginary;
    }
  }
  return real.map((part, at) => part ** 2 + imaginary[at] ** 2);
}

function segmentThrough(pixels: number[], width: number, direction: number): Segment {
  const [xs, ys] = [pixels.map((at) => at % width), pixels.map((at) => Math.floor(at / width))];
  const angle = (direction * Math.PI) / DIRECTIONS;
  const along = xs.map((x, i) => x * Math.cos(angle) - ys[i] * Math.sin(angle));
  return { direction, x: mean(xs), y: mean(ys), length: 1 + Math.max(...along) - Math.min(...along) };
}

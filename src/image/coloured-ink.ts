import { median } from "../stats.ts";
import { type Box, pixelBox } from "./geometry.ts";
import { levelAt } from "./light.ts";
import { createRaster, fromSharp, type Raster, toSharp } from "./raster.ts";

/** An ink's colour whatever its strength: how much red and blue it lets through, less green, for its darkness. */
type Tint = [red: number, blue: number];

/** Pixels darker than this are ink. */
const INK = 190;
/** The least distance from the print's tint that counts as another ink. */
const MIN_DIFFERENCE = 0.085;

/**
 * An evenly lit RGB page as grey, with every ink lifted off whose colour differs from the print's.
 * `samples` are boxes around lines that are probably print: the paper may be printed in blue, or shot in yellow light.
 */
export async function withoutColouredInk(page: Raster, samples: Box[], textHeight: number): Promise<Raster> {
  // JPEG smears colour, so a thin stroke shows its true tint only in sum with its surroundings.
  const blurred = (await fromSharp(toSharp(page).blur(Math.max(1, textHeight / 8)), 3)).data;
  const grey = brightestChannel(page);
  const { tint, scatter, darkness } = printInk(grey, blurred, samples);
  const threshold = Math.max(MIN_DIFFERENCE, 3.2 * scatter);
  for (let at = 0; at < grey.data.length; at++) {
    const value = grey.data[at];
    if (value > 245) continue;
    const [red, blue] = tintAt(blurred, at);
    const foreign = ramp(Math.sqrt((red - tint[0]) ** 2 + (blue - tint[1]) ** 2) / threshold, 1, 1.5);
    // A pen lets its own colour through, so a pixel as dark as print in all channels has print under the pen.
    const printed = ramp((255 - value) / darkness, 0.65, 1);
    grey.data[at] = value + (255 - value) * foreign * (1 - printed);
  }
  return grey;
}

const ramp = (value: number, low: number, high: number): number =>
  Math.min(1, Math.max(0, (value - low) / (high - low)));

function brightestChannel({ data, width, height }: Raster): Raster {
  const grey = createRaster(width, height);
  for (let at = 0; at < grey.data.length; at++)
    grey.data[at] = Math.max(data[3 * at], data[3 * at + 1], data[3 * at + 2]);
  return grey;
}

function tintAt(rgb: Uint8Array, at: number): Tint {
  const [red, green, blue] = [rgb[3 * at], rgb[3 * at + 1], rgb[3 * at + 2]];
  const darkness = 265 - Math.min(red, green, blue);
  return [(red - green) / darkness, (blue - green) / darkness];
}

/** The print's tint, its scatter, and how dark its strokes get. */
function printInk(grey: Raster, rgb: Uint8Array, samples: Box[]): { tint: Tint; scatter: number; darkness: number } {
  const lines = samples
    .map((box) => inkIn(grey, box))
    .filter((pixels) => pixels.length > 0)
    .map((pixels) => ({ pixels, tint: medianTint(pixels.map((at) => tintAt(rgb, at))) }))
    .sort((a, b) => Math.hypot(...a.tint) - Math.hypot(...b.tint));
  if (lines.length === 0) return { tint: [0, 0], scatter: 0, darkness: 255 - levelAt(grey, 0.2, INK) };
  // Neat handwriting can pass for print among the samples, but it is hardly ever the greyer of the two.
  const [red, blue] = lines[Math.floor(lines.length / 4)].tint;
  const pixels = lines
    .filter(({ tint }) => Math.hypot(tint[0] - red, tint[1] - blue) < 2 * MIN_DIFFERENCE)
    .flatMap((line) => line.pixels);
  const tints = pixels.map((at) => tintAt(rgb, at));
  const tint = medianTint(tints);
  const scatter = median(tints.map(([r, b]) => Math.hypot(r - tint[0], b - tint[1])));
  const darkest = Uint8Array.from(pixels, (at) => grey.data[at]).sort()[Math.floor(pixels.length / 4)];
  return { tint, scatter, darkness: 255 - darkest };
}

function medianTint(tints: Tint[]): Tint {
  return [median(tints.map(([red]) => red)), median(tints.map(([, blue]) => blue))];
}

/** A sparse sample of the darkest pixels in a box. */
function inkIn(grey: Raster, box: Box): number[] {
  const [left, top, right, bottom] = pixelBox(box, grey);
  const pixels: number[] = [];
  for (let y = top; y < bottom; y += 2) {
    for (let x = left; x < right; x += 2) pixels.push(y * grey.width + x);
  }
  const darkest = Uint8Array.from(pixels, (at) => grey.data[at]).sort()[Math.floor(pixels.length / 20)];
  return darkest > 235 ? [] : pixels.filter((at) => grey.data[at] < (darkest + 255) / 2);
}

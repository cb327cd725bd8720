import type { Random } from "../../base/random.ts";
import { createRaster, type Raster, resize, toSharp } from "../../image/raster.ts";
import { integer } from "../seeds.ts";
import { blurred } from "./paint.ts";

/** The light is worked out on a grid this many cells long, and smoothed up to the picture. */
const LIGHT_CELLS = 96;

/** An RGB scene as a phone takes it, in JPEG: uneven light, a shadow, blur and noise. Digits are `digit` pixels high. */
export async function photograph(scene: Raster, digit: number, random: Random): Promise<Buffer> {
  const light = await lightFor(scene, random);
  const picture = await blurred(scene, digit * random.between(0.018, 0.045) * random.factor(0.15));
  const [warmth, green] = [random.normal(0.035), random.normal(0.012)];
  const gains = [1 + warmth, 1 + green, 1 - warmth].map((gain) => gain / 255);
  const [haze, noise] = [random.between(0, 18), random.between(1, 8)];
  const data = new Uint8ClampedArray(picture.data.buffer, picture.data.byteOffset, picture.data.length);
  for (let i = 0; i < light.data.length; i++) {
    const offset = haze + random.between(-noise, noise);
    const lit = light.data[i] * (1 - haze / 255);
    for (let channel = 0; channel < 3; channel++) {
      data[3 * i + channel] = data[3 * i + channel] * lit * gains[channel] + offset;
    }
  }
  // Most phones sharpen, which leaves a pale rim around the ink.
  const image = random.chance(0.6)
    ? toSharp(picture).convolve(sharpening(random.between(0.1, 0.45)))
    : toSharp(picture);
  return image.jpeg({ quality: integer(random, 45, 92) }).toBuffer();
}

function sharpening(amount: number) {
  return { width: 3, height: 3, kernel: [0, -amount, 0, -amount, 1 + 4 * amount, -amount, 0, -amount, 0] };
}

/** Brightness at each pixel: a lamp somewhere, and often the soft shadow of a hand or the phone. */
function lightFor({ width, height }: Raster, random: Random): Promise<Raster> {
  const cell = Math.max(width, height) / LIGHT_CELLS;
  const grid = createRaster(Math.ceil(width / cell), Math.ceil(height / cell));
  const lamp = [grid.width, grid.height].map((side) => side * random.between(-0.2, 1.2));
  // Whatever casts the shadow reaches in from outside the picture.
  const bearing = random.between(0, 2 * Math.PI);
  const shadow = [grid.width * (0.5 + 0.75 * Math.cos(bearing)), grid.height * (0.5 + 0.75 * Math.sin(bearing))];
  const [exposure, falloff] = [random.between(0.76, 1), random.between(0.05, 0.35)];
  const depth = random.chance(0.5) ? random.between(0.12, 0.45) : 0;
  const [radius, softness] = [random.between(0.2, 0.6), random.between(0.008, 0.08)];
  for (let y = 0; y < grid.height; y++) {
    for (let x = 0; x < grid.width; x++) {
      const from = ([cx, cy]: number[]) => Math.hypot(x - cx, y - cy) / LIGHT_CELLS;
      const shade = depth / (1 + Math.exp((from(shadow) - radius) / softness));
      grid.data[y * grid.width + x] = 255 * exposure * (1 - falloff * Math.min(1, from(lamp)) ** 2) * (1 - shade);
    }
  }
  return resize(grid, width, height);
}

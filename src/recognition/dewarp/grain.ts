import { maxBy, sum } from "../../base/stats.ts";
import type { Point } from "../../image/geometry.ts";
import type { Raster } from "../../image/raster.ts";

/** Small or pale print is this light at low resolution. */
const INK = 212;
/** Every angle is tried on every point, so this bounds the time. */
const MAX_POINTS = 15_000;
/** In pixels: the steps of the R2 sequence, which spreads points evenly over a square. */
const JITTER = { x: 0.7549, y: 0.5698 };
/** In pixels. Within a tile this small, lines are straight and parallel however the page is bent. */
const [TILE, BIN] = [128, 2];
/** Over half a turn. The grain need only be level enough for the detector. */
const ANGLES = 90;

/** An even sample of an evenly lit picture's dark pixels. */
export function inkPoints({ data, width }: Raster): Point[] {
  const dark: number[] = [];
  for (let at = 0; at < data.length; at++) if (data[at] < INK) dark.push(at);
  const step = Math.max(1, dark.length / MAX_POINTS);
  return Array.from({ length: Math.floor(dark.length / step) }, (_, i) => {
    const at = dark[Math.floor(i * step)];
    // Spread within their pixels, or the pixel grid would itself look like lines.
    return [(at % width) + ((i * JITTER.x) % 1), Math.floor(at / width) + ((i * JITTER.y) % 1)];
  });
}

/** The angle, within a quarter turn of level, along which ink gathers into lines most sharply. */
export function grainOf(ink: Point[]): number {
  const tiles = new Map<string, Point[]>();
  for (const [x, y] of ink) {
    const key = `${Math.floor(x / TILE)} ${Math.floor(y / TILE)}`;
    if (!tiles.has(key)) tiles.set(key, []);
    tiles.get(key)?.push([x % TILE, y % TILE]);
  }
  const angles = Array.from({ length: ANGLES }, (_, i) => (((i + ANGLES / 2) % ANGLES) / ANGLES - 0.5) * Math.PI);
  return maxBy(angles, (angle) => sum([...tiles.values()].map((points) => stripiness(points, angle)))) ?? 0;
}

/** How much the ink changes from one stripe at this angle to the next. */
function stripiness(points: Point[], angle: number): number {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const counts = new Uint16Array((4 * TILE) / BIN);
  for (const point of points) counts[((point[1] * cos - point[0] * sin + 2 * TILE) / BIN) | 0]++;
  // Roots, so that one long edge or rule does not outweigh many lines of text.
  let total = 0;
  for (let i = 2; i < counts.length; i++) total += (Math.sqrt(counts[i]) - Math.sqrt(counts[i - 2])) ** 2;
  return total;
}

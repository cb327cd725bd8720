import { type Box, boundsOf, type Point } from "./geometry.ts";
import { createRaster, type Raster } from "./raster.ts";

/** Takes a point of the picture being made to the point of the source that it shows. */
export type Mapping = (point: Point) => Point;

/** The mapping is evaluated this many pixels apart along a row, and interpolated between. */
const SPAN = 32;

/** Resamples `source` bilinearly. Beyond its edge the result is `outside`, or else the nearest edge pixel. */
export function warp(source: Raster, width: number, height: number, toSource: Mapping, outside?: number): Raster {
  const result = createRaster(
    Math.max(1, Math.round(width)),
    Math.max(1, Math.round(height)),
    source.channels,
    outside,
  );
  for (let row = 0; row < result.height; row++) {
    let to = toSource([0.5, row + 0.5]);
    for (let start = 0; start < result.width; start += SPAN) {
      const from = to;
      to = toSource([start + SPAN + 0.5, row + 0.5]);
      const first = row * result.width + start;
      sampleAlong(source, from, to, result.data, first, Math.min(SPAN, result.width - start), outside === undefined);
    }
  }
  return result;
}

/** A costly mapping that bends slowly, for `warp`: worked out on every `SPAN`th row alone, and interpolated between. */
export function coarsened(mapping: Mapping): Mapping {
  const known: Point[][] = [];
  const cornerAt = (row: number, x: number): Point => {
    known[row] ??= [];
    known[row][Math.floor(x / SPAN)] ??= mapping([x, row * SPAN]);
    return known[row][Math.floor(x / SPAN)];
  };
  return (point) => {
    const row = Math.floor(point[1] / SPAN);
    const above = cornerAt(row, point[0]);
    const below = cornerAt(row + 1, point[0]);
    const share = point[1] / SPAN - row;
    return [above[0] + share * (below[0] - above[0]), above[1] + share * (below[1] - above[1])];
  };
}

/** Fills `count` pixels of the target from a straight run of the source. Shares of a pixel are in 256ths. */
function sampleAlong(
  { data, width, height, channels }: Raster,
  from: Point,
  to: Point,
  target: Uint8Array,
  first: number,
  count: number,
  extendsEdges: boolean,
): void {
  const stepX = (to[0] - from[0]) / SPAN;
  const stepY = (to[1] - from[1]) / SPAN;
  for (let i = 0, rawX = from[0], rawY = from[1]; i < count; i++, rawX += stepX, rawY += stepY) {
    if (!extendsEdges && (rawX < 0 || rawY < 0 || rawX > width || rawY > height)) continue;
    const x = rawX < 0.5 ? 0 : rawX < width - 0.5 ? (256 * rawX - 127.5) | 0 : 256 * (width - 1);
    const y = rawY < 0.5 ? 0 : rawY < height - 0.5 ? (256 * rawY - 127.5) | 0 : 256 * (height - 1);
    const across = x & 255;
    const down = y & 255;
    const right = across > 0 ? channels : 0;
    const below = down > 0 ? width * channels : 0;
    let at = ((y >> 8) * width + (x >> 8)) * channels;
    for (let out = (first + i) * channels, end = out + channels; out < end; at++, out++) {
      const upper = (data[at] << 8) + (data[at + right] - data[at]) * across;
      const lower = (data[at + below] << 8) + (data[at + below + right] - data[at + below]) * across;
      target[out] = ((upper << 8) + (lower - upper) * down + 32768) >> 16;
    }
  }
}

/** A box's outline after a mapping, with enough points on each side to follow a curve. */
function mapOutline([left, top, right, bottom]: Box, mapping: Mapping): Point[] {
  const shares = [0, 0.25, 0.5, 0.75];
  const outline: Point[] = [
    ...shares.map((t): Point => [left + t * (right - left), top]),
    ...shares.map((t): Point => [right, top + t * (bottom - top)]),
    ...shares.map((t): Point => [right - t * (right - left), bottom]),
    ...shares.map((t): Point => [left, bottom - t * (bottom - top)]),
  ];
  return outline.map((point) => mapping(point));
}

export function mapBox(box: Box, mapping: Mapping): Box {
  return boundsOf(mapOutline(box, mapping));
}

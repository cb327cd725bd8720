import { type Box, boundsOf, type Point } from "./geometry.ts";
import { createRaster, type Raster } from "./raster.ts";

/** Takes a point of the picture being made to the point of the source that it shows. */
export type Mapping = (point: Point) => Point;

/** The mapping is evaluated this many pixels apart along a row, and interpolated between. */
const SPAN = 16;

/** Resamples `source` bilinearly. Beyond its edge the result is `outside`, or else the nearest edge pixel. */
export function warp(source: Raster, width: number, height: number, toSource: Mapping, outside?: number): Raster {
  const { channels, data: pixels } = source;
  const result = createRaster(Math.max(1, Math.round(width)), Math.max(1, Math.round(height)), channels, outside);
  const [lastX, lastY, stride] = [source.width - 1, source.height - 1, source.width * channels];
  for (let row = 0; row < result.height; row++) {
    let to = toSource([0.5, row + 0.5]);
    for (let start = 0; start < result.width; start += SPAN) {
      const from = to;
      to = toSource([start + SPAN + 0.5, row + 0.5]);
      const stepX = (to[0] - from[0]) / SPAN;
      const stepY = (to[1] - from[1]) / SPAN;
      for (let i = 0; i < SPAN && start + i < result.width; i++) {
        const rawX = from[0] + i * stepX - 0.5;
        const rawY = from[1] + i * stepY - 0.5;
        const x = Math.min(lastX, Math.max(0, rawX));
        const y = Math.min(lastY, Math.max(0, rawY));
        if (outside !== undefined && Math.abs(x - rawX) + Math.abs(y - rawY) > 0.5) continue;
        const [left, top] = [x | 0, y | 0];
        const right = left < lastX ? channels : 0;
        const down = top < lastY ? stride : 0;
        let at = top * stride + left * channels;
        let out = (row * result.width + start + i) * channels;
        for (let channel = 0; channel < channels; channel++, at++, out++) {
          const upper = pixels[at] + (pixels[at + right] - pixels[at]) * (x - left);
          const lower = pixels[at + down] + (pixels[at + down + right] - pixels[at + down]) * (x - left);
          result.data[out] = upper + (lower - upper) * (y - top) + 0.5;
        }
      }
    }
  }
  return result;
}

/** A box's outline after a mapping, with enough points on each side to follow a curve. */
export function mapOutline([left, top, right, bottom]: Box, mapping: Mapping): Point[] {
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

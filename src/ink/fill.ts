import { clamp } from "../base/stats.ts";
import { pixelBox } from "../image/geometry.ts";
import type { InkMap } from "./draw.ts";
import { boundsOf, type Stroke } from "./strokes.ts";

/** Each row of pixels is sampled along this many lines. Along a line, coverage is exact. */
const SAMPLES = 5;

/** Fills closed outlines, such as a letter's, with smooth edges. One that runs the other way round is a hole. */
export function fillOnto(map: InkMap, outlines: readonly Stroke[]): void {
  if (outlines.length === 0) return;
  const [left, top, right, bottom] = pixelBox(boundsOf(outlines), map);
  const stride = right - left + 2;
  // Where an edge crosses a row, coverage steps up or down; summing the steps along the row gives the coverage.
  const steps = new Float32Array(stride * (bottom - top));
  for (const outline of outlines) {
    for (let i = 0; i < outline.length; i++) {
      const from = outline[i];
      const to = outline[(i + 1) % outline.length];
      const first = Math.max(top * SAMPLES, Math.ceil(Math.min(from[1], to[1]) * SAMPLES - 0.5));
      const end = Math.min(bottom * SAMPLES, Math.ceil(Math.max(from[1], to[1]) * SAMPLES - 0.5));
      const step = Math.sign(to[1] - from[1]) / SAMPLES;
      for (let line = first; line < end; line++) {
        const along = ((line + 0.5) / SAMPLES - from[1]) / (to[1] - from[1]);
        const x = clamp(from[0] + along * (to[0] - from[0]), left, right) - left;
        const at = (Math.floor(line / SAMPLES) - top) * stride + Math.floor(x);
        steps[at] += step * (1 - (x % 1));
        steps[at + 1] += step * (x % 1);
      }
    }
  }
  for (let y = top; y < bottom; y++) {
    let coverage = 0;
    for (let x = left; x < right; x++) {
      coverage += steps[(y - top) * stride + x - left];
      const level = Math.round(255 * Math.min(1, Math.abs(coverage)));
      if (level > map.data[y * map.width + x]) map.data[y * map.width + x] = level;
    }
  }
}

import type { Box } from "./geometry.ts";
import type { Raster } from "./raster.ts";

/** Pixels that touch, by a side or a corner. */
export interface Component {
  box: Box;
  /** Indices into the raster's data. */
  pixels: Int32Array;
}

/** The connected components of a grey raster's pixels whose value is from `low` to `high`. */
export function components({ data, width, height }: Raster, low: number, high: number): Component[] {
  const waiting = new Uint8Array(data.length);
  let total = 0;
  for (let at = 0; at < data.length; at++) {
    if (data[at] < low || data[at] > high) continue;
    waiting[at] = 1;
    total++;
  }
  const order = new Int32Array(total);
  const found: Component[] = [];
  let end = 0;
  for (let seed = waiting.indexOf(1); seed >= 0; seed = waiting.indexOf(1, seed)) {
    const start = end;
    const box: Box = [width, height, 0, 0];
    waiting[seed] = 0;
    order[end++] = seed;
    for (let next = start; next < end; next++) {
      const x = order[next] % width;
      const y = (order[next] - x) / width;
      box[0] = Math.min(box[0], x);
      box[1] = Math.min(box[1], y);
      box[2] = Math.max(box[2], x + 1);
      box[3] = Math.max(box[3], y + 1);
      for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
        for (let column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++) {
          if (!waiting[row * width + column]) continue;
          waiting[row * width + column] = 0;
          order[end++] = row * width + column;
        }
      }
    }
    found.push({ box, pixels: order.subarray(start, end) });
  }
  return found;
}

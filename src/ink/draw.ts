import { heightOf, widthOf } from "../image/geometry.ts";
import { boundsOf, mapPoints, type Point, type Stroke } from "./strokes.ts";

/** How much ink covers each pixel, row by row: 0 is paper, 255 is ink. Pixel (0, 0) is centred on point (0, 0). */
export interface InkMap {
  width: number;
  height: number;
  data: Uint8Array;
}

/** The same writing twice, as strokes and as pixels, in one coordinate system. */
export interface Drawing {
  strokes: Stroke[];
  pixels: InkMap;
}

/** In pixels: the paper around a drawing, beyond the pen's own width, so that no soft edge is cut off. */
const MARGIN = 3;
/** In the pen's reaches: every pixel of a segment's box is visited, so a longer diagonal is cheaper in halves. */
const LONG_DIAGONAL = 4;

/** Draws anti-aliased strokes with a round pen. What falls outside the map is cut off. */
export function drawOnto(map: InkMap, strokes: readonly Stroke[], penWidth: number): void {
  for (const stroke of strokes) {
    for (let i = Math.min(1, stroke.length - 1); i < stroke.length; i++) {
      drawSegment(map, stroke[Math.max(i - 1, 0)], stroke[i], penWidth / 2 + 0.5);
    }
  }
}

/** Scales strokes and draws them on a map just large enough. */
export function draw(strokes: readonly Stroke[], scale: number, penWidth: number): Drawing {
  const bounds = boundsOf(strokes);
  const margin = penWidth / 2 + MARGIN;
  const placed = mapPoints(strokes, (x, y) => [(x - bounds[0]) * scale + margin, (y - bounds[1]) * scale + margin]);
  const width = Math.ceil(widthOf(bounds) * scale + 2 * margin);
  const height = Math.ceil(heightOf(bounds) * scale + 2 * margin);
  const pixels = { width, height, data: new Uint8Array(width * height) };
  drawOnto(pixels, placed, penWidth);
  return { strokes: placed, pixels };
}

function drawSegment(map: InkMap, from: Point, to: Point, reach: number): void {
  const { width, height, data } = map;
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  if (Math.min(Math.abs(dx), Math.abs(dy)) > LONG_DIAGONAL * reach) {
    const middle: Point = [from[0] + dx / 2, from[1] + dy / 2];
    drawSegment(map, from, middle, reach);
    drawSegment(map, middle, to, reach);
    return;
  }
  const inverseSquare = 1 / (dx * dx + dy * dy || 1);
  const left = Math.max(0, Math.ceil(Math.min(from[0], to[0]) - reach));
  const right = Math.min(width - 1, Math.floor(Math.max(from[0], to[0]) + reach));
  const top = Math.max(0, Math.ceil(Math.min(from[1], to[1]) - reach));
  const bottom = Math.min(height - 1, Math.floor(Math.max(from[1], to[1]) + reach));
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const px = x - from[0];
      const py = y - from[1];
      const along = Math.min(1, Math.max(0, (px * dx + py * dy) * inverseSquare));
      const square = (px - along * dx) ** 2 + (py - along * dy) ** 2;
      if (square >= reach * reach) continue;
      const coverage = 255 * Math.min(1, reach - Math.sqrt(square));
      if (coverage > data[y * width + x]) data[y * width + x] = coverage;
    }
  }
}

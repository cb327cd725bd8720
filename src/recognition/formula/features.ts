import { areaOf, type Box, centreOf, heightOf, widthOf } from "../../image/geometry.ts";
import { type Drawing, draw, drawOnto, type InkMap } from "../../ink/draw.ts";
import { boundsOf, longerSide, mapPoints, resample, type Stroke, typicalSize } from "../../ink/strokes.ts";

export const POINTS_PER_STROKE = 32;
export const PATCH_SIDE = 24;
const PATCH_AREA = PATCH_SIDE * PATCH_SIDE;
const PATCH_BYTES = 2 * PATCH_AREA;

const DRAWN_SYMBOL_SIZE = 24;
const MAX_DRAWN_PIXELS = 8_000_000;
const MAX_DRAWN_POINTS = 256;

/** Gives pen strokes their pixels. */
export function drawPenStrokes(strokes: readonly Stroke[]): Drawing {
  const box = boundsOf(strokes);
  // However flat the ink, its picture is a few pixels high.
  const area = Math.max(areaOf(box), longerSide(box) ** 2 / 10_000);
  const scale = Math.min(DRAWN_SYMBOL_SIZE / typicalSize(strokes), Math.sqrt(MAX_DRAWN_PIXELS / area));
  const simple = strokes.map((stroke) =>
    stroke.length > MAX_DRAWN_POINTS ? resample(stroke, MAX_DRAWN_POINTS) : stroke,
  );
  return draw(simple, scale, 1.5);
}

/** `[strokes, POINTS_PER_STROKE, 2]`: evenly spaced points, about the ink's centre, in units of a symbol's size. */
export function strokePoints(strokes: readonly Stroke[]): Float32Array {
  const unit = Math.max(typicalSize(strokes), 1);
  const [centreX, centreY] = centreOf(boundsOf(strokes));
  const points = new Float32Array(strokes.length * POINTS_PER_STROKE * 2);
  let at = 0;
  for (const stroke of strokes) {
    for (const point of resample(stroke, POINTS_PER_STROKE)) {
      points[at++] = (point[0] - centreX) / unit;
      points[at++] = (point[1] - centreY) / unit;
    }
  }
  return points;
}

/**
 * Gives `[symbols, 2, PATCH_SIDE, PATCH_SIDE]`, 0 to 255: for each group of strokes, those strokes drawn alone,
 * and then the picture's own pixels in the same window. A group that comes again is not drawn again.
 */
export function patchMaker({ strokes, pixels }: Drawing): (groups: readonly (readonly number[])[]) => Uint8Array {
  const unit = typicalSize(strokes);
  const made = new Map<string, Uint8Array>();
  return (groups) => {
    const patches = new Uint8Array(groups.length * PATCH_BYTES);
    for (const [index, group] of groups.entries()) {
      const own = group.map((stroke) => strokes[stroke]);
      const patch = made.get(group.join()) ?? patchOf(own, pixels, unit);
      made.set(group.join(), patch);
      patches.set(patch, index * PATCH_BYTES);
    }
    return patches;
  };
}

function patchOf(strokes: Stroke[], pixels: InkMap, unit: number): Uint8Array {
  const window = windowAround(boundsOf(strokes), unit);
  const [scaleX, scaleY] = [PATCH_SIDE / widthOf(window), PATCH_SIDE / heightOf(window)];
  const patch = new Uint8Array(PATCH_BYTES);
  drawOnto(
    { width: PATCH_SIDE, height: PATCH_SIDE, data: patch },
    mapPoints(strokes, (x, y) => [(x - window[0]) * scaleX - 0.5, (y - window[1]) * scaleY - 0.5]),
    1.2,
  );
  patch.set(crop(pixels, window), PATCH_AREA);
  return patch;
}

/** Dots stay small in their window, and long symbols are squeezed only so far. */
function windowAround(bounds: Box, unit: number): Box {
  const [x, y] = centreOf(bounds);
  const least = Math.max(0.7 * longerSide(bounds), 0.5 * unit);
  const [reachX, reachY] = [0.6 * Math.max(widthOf(bounds), least), 0.6 * Math.max(heightOf(bounds), least)];
  return [x - reachX, y - reachY, x + reachX, y + reachY];
}

/** The window averaged down to a patch, then brightened to full range so that thin pens look like thick ones. */
function crop({ width, height, data }: InkMap, window: Box): Float32Array {
  const samples = PATCH_SIDE * Math.min(4, Math.ceil(longerSide(window) / PATCH_SIDE));
  const columns = new Int32Array(samples);
  const cells = new Int32Array(samples);
  for (let i = 0; i < samples; i++) {
    columns[i] = Math.round(window[0] + ((i + 0.5) * widthOf(window)) / samples);
    cells[i] = (i * PATCH_SIDE) / samples;
  }
  const patch = new Float32Array(PATCH_AREA);
  for (let j = 0; j < samples; j++) {
    const y = Math.round(window[1] + ((j + 0.5) * heightOf(window)) / samples);
    if (y < 0 || y >= height) continue;
    for (let i = 0; i < samples; i++) {
      if (columns[i] >= 0 && columns[i] < width)
        patch[cells[j] * PATCH_SIDE + cells[i]] += data[y * width + columns[i]];
    }
  }
  let darkest = 1;
  for (let i = 0; i < PATCH_AREA; i++) darkest = Math.max(darkest, patch[i]);
  for (let i = 0; i < PATCH_AREA; i++) patch[i] *= 255 / darkest;
  return patch;
}

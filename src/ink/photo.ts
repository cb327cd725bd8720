// Finds the pen's lines in a photo, where paper, rules, shadows and blur leave no one grey level that parts them.

import { INK_MODEL } from "../base/package-files.ts";
import { clamp, sum, weightedMedian } from "../base/stats.ts";
import { components } from "../image/components.ts";
import { type Box, heightOf } from "../image/geometry.ts";
import { histogramOf, levelIn, stretch } from "../image/light.ts";
import { close } from "../image/morphology.ts";
import { createRaster, type Raster, resize, shrinkToFit } from "../image/raster.ts";
import type { ModelLoader } from "../runtime/model.ts";
import type { Drawing, InkMap } from "./draw.ts";
import { boundsOf, mapPoints } from "./strokes.ts";
import { INK_LEVEL, thin } from "./thin.ts";
import { trace } from "./trace.ts";

/** The height of a digit at which the ink network reads. It draws its lines this many times as large. */
export const [DIGIT_PIXELS, ENLARGEMENT] = [24, 2];
const STRIDE = 4;
/** No pen's line is twice this wide at that size. */
const REACH = 7;
/** Out of 255: the least darkness that is taken for the pen's, and what the pen's is stretched to. */
const [FAINTEST_PEN, PEN] = [20, 200];
/** There is writing if so many pixels are so many times as dark as the paper's grain. */
const [DARKEST_PIXELS, GRAIN_CONTRAST] = [100, 3.3];
/** In a small picture, this share of its pixels will do, since its writing has fewer. */
const DARKEST_SHARE = 0.002;
/** In grey levels: added to the paper's, so that noise in deep shadow is not blown up into marks. */
const SHADOW_OFFSET = 8;
/** To bound the time: the longest side at which writing is measured, and the most pixels and zoom for tracing. */
const [GUESSING_SIDE, MAX_PIXELS, MAX_ZOOM] = [1200, 2_500_000, 4];
/** `REACH` while the writing's size is unknown: one of so many parts of the shorter side, within bounds in pixels. */
const GUESSING_REACH = { parts: 5, least: 4, most: 24 };
/** In pixels: a mark no higher is a dot, a dash or a speck, and says nothing of the writing's size. */
const SPECK = 4;
/** A digit's height against the typical mark's. */
const DIGIT_TO_MARK = 0.95;
/** A line that is enlarged to more pixels than this is traced as crumbs, which would ask for more enlarging still. */
const MAX_PEN = 5.5;
/** The height at which a crop of one line is first tried, and the shrinking of its strokes that shows a try to be too large. */
const [ONE_LINE, CRUMBLED] = [48, 0.6];
/** The first try is at most this many times smaller than the marks suggest, or a tall photo's writing would vanish. */
const MAX_UNDERSHOOT = 2.2;
/** A size that is off by more than this factor is corrected, and the photo traced again. */
const [MAX_MISFIT, MAX_TRIES] = [1.3, 3];

/** The strokes in a grey photo of writing of any size, with its darkness at the size that they were traced at. */
export async function tracePhoto(grey: Raster, load: ModelLoader): Promise<Drawing> {
  const traceAt = async (scale: number) =>
    traceAtSize(await resize(grey, grey.width * scale, grey.height * scale), load);
  const { digit, penWidth } = await measureWriting(grey);
  const pen = penWidth();
  const largest = Math.min(MAX_ZOOM, MAX_PEN / pen, Math.sqrt(MAX_PIXELS / grey.width / grey.height));
  const scaleFor = (height: number) => Math.min(largest, DIGIT_PIXELS / Math.min(height, grey.height));
  // Too small a picture still shows its writing's size, and too large a one does not, so it is approached from below.
  let scale = clamp(ONE_LINE / grey.height, scaleFor(digit) / MAX_UNDERSHOOT, scaleFor(digit));
  let last: { drawing: Drawing; digit: number } | undefined;
  for (let tries = 1; ; tries++) {
    const drawing = await traceAt(scale);
    const seen = digitAmong(drawing.strokes.map((stroke) => boundsOf([stroke]))) / scale;
    if (last && last.digit < Infinity && seen < CRUMBLED * last.digit) return last.drawing;
    const better = seen < Infinity ? scaleFor(seen) : scaleFor(digit);
    if (tries === MAX_TRIES || Math.abs(Math.log(better / scale)) < Math.log(MAX_MISFIT)) return drawing;
    [scale, last] = [better, { drawing, digit: seen }];
  }
}

/** The same for a photo whose digits are about `DIGIT_PIXELS` high. */
export async function traceAtSize(grey: Raster, load: ModelLoader): Promise<Drawing> {
  const pixels = darknessOf(grey);
  const shrunk = (at: number) => (at + 0.5) / ENLARGEMENT - 0.5;
  return { pixels, strokes: mapPoints(trace(await centreLines(pixels, load)), (x, y) => [shrunk(x), shrunk(y)]) };
}

/** How much darker than the paper around it each pixel is, stretched so that all pens look alike. All 0 for bare paper. */
export function darknessOf(grey: Raster, reach = REACH): Raster {
  const paper = close(grey, reach).data;
  const darkness = createRaster(grey.width, grey.height);
  const { data } = darkness;
  for (let at = 0; at < data.length; at++) data[at] = (255 * (paper[at] - grey.data[at])) / (paper[at] + SHADOW_OFFSET);
  const counts = histogramOf(data);
  const [grain, darkest] = [0.5, 1 - Math.min(DARKEST_SHARE, DARKEST_PIXELS / data.length)].map((share) =>
    levelIn(counts, share),
  );
  if (darkest <= Math.max(grain + FAINTEST_PEN / 2, GRAIN_CONTRAST * grain))
    return createRaster(grey.width, grey.height);
  // Writing may cover little of a photo, so the pen is measured among the dark pixels alone.
  const darkPixels = sum(counts.filter((_, level) => 2 * level > grain + darkest));
  const pen = Math.max(FAINTEST_PEN, levelIn(counts, 1 - darkPixels / data.length / 2) - grain);
  return stretch(darkness, grain, grain + (pen * 255) / PEN);
}

async function centreLines({ width, height, data }: InkMap, load: ModelLoader): Promise<InkMap> {
  const [columns, rows] = [width, height].map((side) => STRIDE * Math.max(2, Math.ceil(side / STRIDE)));
  const padded = new Float32Array(columns * rows);
  for (let y = 0; y < height; y++) padded.set(data.subarray(y * width, (y + 1) * width), y * columns);
  const { lines } = await load(INK_MODEL).run([{ data: padded, dims: [rows, columns] }]);
  return { width: lines.dims[1], height: lines.dims[0], data: Uint8Array.from(lines.data as Float32Array) };
}

/** Roughly, in the photo's pixels: its marks, the height of a digit, and the width of the pen's line with its blur. */
export async function measureWriting(grey: Raster): Promise<{ marks: Box[]; digit: number; penWidth(): number }> {
  const small = await shrinkToFit(grey, GUESSING_SIDE);
  const { parts, least, most } = GUESSING_REACH;
  const darkness = darknessOf(small, clamp(Math.min(small.width, small.height) / parts, least, most));
  const marks = components(darkness, INK_LEVEL, 255).map(({ box }) => box);
  const scale = grey.width / small.width;
  return {
    marks: marks.map((box) => box.map((edge) => scale * edge) as Box),
    digit: scale * digitAmong(marks),
    penWidth: () => scale * thin(darkness).penWidth,
  };
}

/** Weighted by height, so that dots and dashes have little say. Infinite for no boxes. */
function digitAmong(boxes: Box[]): number {
  const tall = boxes.filter((box) => heightOf(box) > SPECK);
  return DIGIT_TO_MARK * weightedMedian(tall, heightOf, heightOf) || Infinity;
}

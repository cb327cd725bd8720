import { clamp, sum, weightedMedian } from "../base/stats.ts";
import { components } from "../image/components.ts";
import { areaOf, type Box, grow, pixelBox, unionOf } from "../image/geometry.ts";
import { evenLightOfLines, histogramOf, levelIn, stretch } from "../image/light.ts";
import { crop, invert, type Raster, resize } from "../image/raster.ts";
import type { InkMap } from "./draw.ts";
import { longerSide } from "./strokes.ts";
import { INK_LEVEL } from "./thin.ts";

/** The longest side in pixels, which bounds the time of tracing, and the most zoom, past which there is only blur. */
const [MAX_SIDE, MAX_ZOOM] = [3000, 4];
/** The quantiles of a picture's grey levels that are its paper, and the darker side of the paper's grain. */
const [PAPER_QUANTILE, GRAIN_QUANTILE] = [0.6, 0.3];
/** Quantiles: of the marks for their darkest level, stray pixels aside, and of their darker part for the pen's. */
const [DARKEST_QUANTILE, PEN_QUANTILE] = [0.05, 0.35];
/** In grey levels: a pixel this near the paper's is uneven ground, and not ink. */
const NEAR_PAPER = 12;
/** The share of a clean drawing's ground that may be slightly off its one grey level. */
const MAX_UNEVEN = 0.1;
/** Against the paper, out of 255: a fainter mark than the first is always noise, and one darker than the second never. */
const [MIN_CONTRAST, SURE_CONTRAST] = [32, 190];
/** On grainy paper, a mark must be this many times as dark as the grain. */
const GRAIN_CONTRAST = 8;
/** A picture with no mark of more pixels across than this is blank. */
const SPECK = 3;
/** Against the square of the pen's width: a smaller mark cannot be the pen's, even as a dot. */
const DUST = 0.2;
/** In pixels: kept around the marks, for their pale edges. */
const MARGIN = 2;
/** The range, in pixels, that symbols are scaled into: smaller ones trace badly, and larger ones slowly. */
const [SMALLEST_SYMBOL, LARGEST_SYMBOL] = [48, 110];

/** The ink of a picture, cut to its extent and at a size fit for tracing. */
export interface FoundInk {
  pixels: InkMap;
  /** The part of the picture that `pixels` shows, as shares of its width and height. */
  region: Box;
}

/** Whether a grey picture is even ink on a flat ground, as a program draws it, so that one grey level parts them. */
export function isCleanDrawing(grey: Raster): boolean {
  const counts = histogramOf(grey.data);
  const paper = levelIn(counts, PAPER_QUANTILE);
  const nearPaper = sum(counts.slice(Math.max(0, paper - NEAR_PAPER), paper + NEAR_PAPER + 1)) - counts[paper];
  return nearPaper <= MAX_UNEVEN * (counts[paper] + nearPaper);
}

/** Finds dark writing in a clean grey picture, whatever its size or pen. Undefined if there is none. */
export async function findInk(grey: Raster): Promise<FoundInk | undefined> {
  const lit = await evenLightOfLines(grey);
  const counts = histogramOf(lit.data);
  const ink = inkCoverage(lit, clamp(GRAIN_CONTRAST * grainOf(counts), MIN_CONTRAST, SURE_CONTRAST), counts);
  const marks = ink ? components(ink, INK_LEVEL, 255) : [];
  if (!ink || marks.every(({ box }) => longerSide(box) <= SPECK)) return undefined;

  // Weighting by the root of the area keeps dots and dust from deciding the size.
  const symbolSize = weightedMedian(
    marks,
    ({ box }) => longerSide(box),
    ({ pixels }) => Math.sqrt(pixels.length),
  );
  const penArea = weightedMedian(
    marks,
    ({ box, pixels }) => (pixels.length / (2 * longerSide(box))) ** 2,
    ({ pixels }) => pixels.length,
  );
  const isDust = ({ box }: { box: Box }) => areaOf(box) < DUST * penArea;
  for (const { pixels } of marks.filter(isDust)) for (const pixel of pixels) ink.data[pixel] = 0;

  const extent = unionOf(marks.filter((mark) => !isDust(mark)).map(({ box }) => box));
  const box = pixelBox(grow(extent, MARGIN), ink);
  const scale = Math.min(
    clamp(symbolSize, SMALLEST_SYMBOL, LARGEST_SYMBOL) / symbolSize,
    MAX_ZOOM,
    MAX_SIDE / longerSide(box),
  );
  const region: Box = [box[0] / ink.width, box[1] / ink.height, box[2] / ink.width, box[3] / ink.height];
  const cut = crop(ink, box);
  if (scale === 1) return { pixels: cut, region };
  const scaled = await resize(cut, cut.width * scale, cut.height * scale);
  // Shrinking makes a fine pen pale.
  return { pixels: inkCoverage(invert(scaled), 1) ?? scaled, region };
}

/** The spread of the middle grey levels, which are all paper. */
const grainOf = (counts: number[]) => levelIn(counts, PAPER_QUANTILE) - levelIn(counts, GRAIN_QUANTILE);

/** Maps the paper to 0 and the middle of the pen's line to 255. */
function inkCoverage(grey: Raster, minContrast: number, counts = histogramOf(grey.data)): Raster | undefined {
  const paper = levelIn(counts, PAPER_QUANTILE);
  const darkest = levelIn(counts, DARKEST_QUANTILE, Math.max(paper - minContrast, 0));
  if (darkest >= paper - minContrast) return undefined;
  const pen = levelIn(counts, PEN_QUANTILE, Math.ceil((paper + darkest) / 2));
  return stretch(grey, paper, pen);
}

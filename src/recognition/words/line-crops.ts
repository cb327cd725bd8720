// A line crop is one line of handwriting as the word models see it: level, at one size, with its ink white on black.

import { clamp } from "../../base/stats.ts";
import { type Box, boundsOf, cornersOf, pixelBox } from "../../image/geometry.ts";
import { levelAt, stretch } from "../../image/light.ts";
import { dilate, erode } from "../../image/morphology.ts";
import { crop, type Raster, resize, toGrey } from "../../image/raster.ts";
import { type Mapping, warp } from "../../image/warp.ts";
import { darknessOf } from "../../ink/photo.ts";
import type { Tensor } from "../../runtime/model.ts";
import { type Band, bandsIn, profileOf } from "./profile.ts";

export const ROWS = 32;
/** The row on which a band's middle is put, and the height to which it is scaled. */
const [MIDDLE, BAND_HEIGHT] = [17, 14];
/** In columns: the paper to either side of the writing. */
const MARGIN = 6;
/** Upright strokes are counted within so many rows of the middle, which every letter crosses, above this ink level. */
const STROKES = { reach: 2, level: 80 };
/** A hand that has more upright strokes than this to a column is drawn out, so that its letters can be told apart. */
const [MOST_STROKES, MOST_WIDENING] = [0.17, 1.6];
/** A level stroke twice this long is a rule. */
const RULE_REACH = 22;
/** In rows from a rule: ink at the first is a stroke that crosses it, and more rule at the second is dense writing. */
const [CROSSING_ROWS, THICK_ROWS] = [2, 4];
/** So many times a rule's ink is taken away, since it is measured at its palest. */
const RULE_GAIN = 1.3;
/** A column holds writing if its pixels add up to this. */
const LEAST_INK = 200;
/** The largest picture and the longest line crop, which bound the time and the memory. */
const [MAX_PIXELS, MAX_COLUMNS] = [2e6, 6000];
/** More than half of any pen's width: one of so many parts of the picture's shorter side, within bounds in pixels. */
const PEN_REACH = { parts: 8, least: 5, most: 24 };
/** Out of 255: ink up to this is the paper's grain. */
const GRAIN = 12;
/** The quantile of a line crop that is the pen's full ink, and its least level, so that noise is not blown up. */
const PEN = { quantile: 0.99, faintest: 60 };

export interface LineCrop {
  ink: Raster;
  /** In the picture's pixels. */
  box: Box;
}

/** The lines of handwriting in a picture, the fullest first. None if it is blank. */
export async function lineCropsOf(picture: Raster, most = Infinity): Promise<LineCrop[]> {
  const shrinking = Math.min(1, Math.sqrt(MAX_PIXELS / (picture.width * picture.height)));
  const grey = toGrey(await resize(picture, shrinking * picture.width, shrinking * picture.height));
  const reach = Math.round(Math.min(grey.width, grey.height) / PEN_REACH.parts);
  const ink = darknessOf(grey, clamp(reach, PEN_REACH.least, PEN_REACH.most));
  const { tilt, rows } = profileOf(ink);
  const lines: LineCrop[] = [];
  for (const band of bandsIn(rows).slice(0, most)) {
    const plain = await cutOut(ink, band, tilt, 1);
    const widening = plain ? Math.min(MOST_WIDENING, strokesPerColumn(plain.ink) / MOST_STROKES) : 1;
    const line = widening > 1 ? await cutOut(ink, band, tilt, widening) : plain;
    if (line) lines.push({ ...line, box: pixelBox(line.box.map((edge) => edge / shrinking) as Box, picture) });
  }
  return lines;
}

async function cutOut(ink: Raster, band: Band, tilt: number, widening: number): Promise<LineCrop | undefined> {
  const down = BAND_HEIGHT / band.height;
  const across = Math.min(widening * down, MAX_COLUMNS / ink.width);
  const toInk: Mapping = ([column, row]) => {
    const x = (column - MARGIN) / across;
    return [x, band.middle + (row - MIDDLE) / down + tilt * (x - ink.width / 2)];
  };
  // Shrunk first, since the warp does not average.
  const small = await resize(ink, Math.min(1, across) * ink.width, Math.min(1, down) * ink.height);
  const toSmall: Mapping = (point) => {
    const [x, y] = toInk(point);
    return [(x * small.width) / ink.width, (y * small.height) / ink.height];
  };
  const line = withoutRules(warp(small, across * ink.width + 2 * MARGIN, ROWS, toSmall, 0));
  const inked = inkedColumns(line);
  if (inked.length === 0) return undefined;
  const extent: Box = [inked[0] - MARGIN, 0, inked[inked.length - 1] + 1 + MARGIN, ROWS];
  return { ink: withEvenPen(crop(line, extent)), box: boundsOf(cornersOf(extent).map(toInk)) };
}

function strokesPerColumn({ data, width }: Raster): number {
  const body = data.subarray((MIDDLE - STROKES.reach) * width, (MIDDLE + STROKES.reach) * width);
  return (
    body.filter((ink, at) => ink > STROKES.level && ink > body[at - 1] && ink >= body[at + 1]).length / body.length
  );
}

/** Where a stroke crosses a rule, it is mended from above and below. */
function withoutRules(line: Raster): Raster {
  const { data, width } = line;
  const rules = dilate(erode(dilate(line, 0, 1), RULE_REACH, 0), RULE_REACH + MARGIN, 0).data;
  const [near, far] = [CROSSING_ROWS * width, THICK_ROWS * width];
  const kept = data.map((ink, at) => {
    const crossing = Math.min(ink, data[at - near] ?? 0, data[at + near] ?? 0);
    // Dense writing is as long as a rule, but thicker.
    const rule = Math.max(0, rules[at] - Math.max(rules[at - far] ?? 0, rules[at + far] ?? 0));
    return Math.max(crossing, ink - RULE_GAIN * rule);
  });
  return { ...line, data: kept };
}

function inkedColumns({ data, width }: Raster): number[] {
  const totals = new Int32Array(width);
  for (let at = 0; at < data.length; at++) totals[at % width] += data[at];
  return [...totals.keys()].filter((column) => totals[column] > LEAST_INK);
}

const withEvenPen = (line: Raster) => stretch(line, GRAIN, Math.max(PEN.faintest, levelAt(line, PEN.quantile)));

/** [1, 1, rows, columns] from 0 to 1, with blank columns added to make a multiple of `step`. */
export function lineCropTensor({ data, width, height }: Raster, step: number): Tensor<Float32Array> {
  const columns = step * Math.ceil(width / step);
  const values = new Float32Array(height * columns);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) values[y * columns + x] = data[y * width + x] / 255;
  return { data: values, dims: [1, 1, height, columns] };
}

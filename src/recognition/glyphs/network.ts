import { PAGE_MODEL } from "../../base/package-files.ts";
import { indexOfMax } from "../../base/stats.ts";
import type { Glyph, Step } from "../../document/glyph.ts";
import { type Box, type Point, unionOf, widthOf } from "../../image/geometry.ts";
import { createRaster, type Raster, resize } from "../../image/raster.ts";
import type { Model, ModelLoader, Tensor } from "../../runtime/model.ts";
import { againstRivals, moved, withoutDoubles } from "./glyph.ts";
import { LABELS, MAX_DEPTH, STEPS, STYLES } from "./vocabulary.ts";

/** What the page network sees in a picture. Glyphs are in that picture's pixels; the maps, 0 to 255, are smaller. */
export interface PagePredictions {
  /** In three channels, the share of each pixel's darkness that is print, handwriting and grading marks. */
  softMasks: Raster;
  blanks: Raster;
  figures: Raster;
  printed: Glyph[];
  written: Glyph[];
}

/** Runs inference on an evenly lit RGB picture whose text is `textHeight` pixels high. */
export type PageNetwork = (picture: Raster, textHeight: number) => Promise<PagePredictions>;

/** The text height that the network was trained at. */
export const TEXT_HEIGHT = 22;
const [STRIDE, AREA_STRIDE] = [16, 4];
/** A page goes through in bands, which bounds the memory and shares the cores. Each sees a little of its neighbours. */
const [BAND_PIXELS, BAND_OVERLAP] = [1_000_000, 48];
/** In pixels: a smaller picture is not worth sharing between cores. */
const ONE_BAND = BAND_PIXELS / 3;
/** In pixels: a glyph this near the seam may be taken from both bands, so that it is never taken from neither. */
const SEAM = 2;
/** Anything lighter is bare paper. */
const PAPER = 200;
/** Glyphs and labels under these are dropped. They are low, since later steps may yet believe a faint one. */
const [LEAST_OBJECTNESS, LEAST_PROBABILITY] = [0.08, 0.002];
/** Keeps a division by the probability that there is a glyph finite. */
const EPSILON = 1e-6;
/** A peak this high is as sure as peaks get. */
const FULL_HEAT = 0.45;

const roundUp = (side: number): number => Math.ceil(side / STRIDE) * STRIDE;

export function createPageNetwork(load: ModelLoader): PageNetwork {
  const model = load(PAGE_MODEL);
  return async (picture, textHeight) => {
    const scale = TEXT_HEIGHT / textHeight;
    const page = await resize(picture, picture.width * scale, picture.height * scale);
    const area = () => createRaster(Math.ceil(page.width / AREA_STRIDE), Math.ceil(page.height / AREA_STRIDE));
    const maps = { softMasks: createRaster(page.width, page.height, 3), blanks: area(), figures: area() };
    const found = await Promise.all(bandsOf(page).map((band) => inferBand(model, page, band, maps)));
    const [printed, written] = [0, 1].map((kind) =>
      withoutDoubles(found.flatMap((kinds) => kinds[kind])).map((glyph) =>
        moved(glyph, picture.width / page.width, 0, 0),
      ),
    );
    return { ...maps, printed: againstRivals(printed, written), written };
  };
}

/** An even number of bands that cover the page's ink. Their left and top edges are multiples of the stride. */
function bandsOf(page: Raster): Box[] {
  const pixels = page.width * page.height;
  const count = pixels < ONE_BAND ? 1 : 2 * Math.ceil(pixels / BAND_PIXELS / 2);
  const height = roundUp(page.height / count);
  return Array.from({ length: Math.ceil(page.height / height) }, (_, band): Box[] => {
    const ink = inkWithin(page, band * height, Math.min(page.height, (band + 1) * height));
    if (!ink) return [];
    const [left, top] = [ink[0] - STRIDE, ink[1] - STRIDE].map((edge) => STRIDE * Math.floor(edge / STRIDE));
    const bottom = Math.min(ink[3] + STRIDE, (band + 1) * height, page.height);
    return [[Math.max(0, left), Math.max(band * height, top), Math.min(page.width, ink[2] + STRIDE), bottom]];
  }).flat();
}

function inkWithin({ data, width }: Raster, top: number, bottom: number): Box | undefined {
  let box: Box = [width, bottom, 0, top];
  for (let y = top; y < bottom; y++) {
    const isPaper = (x: number) => data[3 * (y * width + x) + 1] > PAPER;
    let [left, right] = [0, width];
    while (left < width && isPaper(left)) left++;
    if (left === width) continue;
    while (isPaper(right - 1)) right--;
    box = unionOf([box, [left, y, right, y + 1]]);
  }
  return widthOf(box) > 0 ? box : undefined;
}

/** Fills in the band's part of the maps, and gives its printed and its written glyphs. */
async function inferBand(model: Model, page: Raster, band: Box, maps: Omit<PagePredictions, "printed" | "written">) {
  const [left, top] = [band[0] - STRIDE, Math.max(0, band[1] - BAND_OVERLAP)];
  const bottom = Math.min(page.height, band[3] + BAND_OVERLAP);
  const [width, height] = [roundUp(widthOf(band) + 2 * STRIDE), roundUp(Math.max(2 * STRIDE, bottom - top))];
  const photo = new Uint8ClampedArray(3 * width * height).fill(255);
  const [from, to] = [Math.max(0, left), Math.min(page.width, left + width)];
  for (let y = top; y < Math.min(page.height, top + height); y++) {
    const row = page.data.subarray(3 * (y * page.width + from), 3 * (y * page.width + to));
    photo.set(row, 3 * ((y - top) * width + from - left));
  }
  const outputs = await model.run({ photo: { data: photo, dims: [height, width, 3] } });

  paste(outputs.shares, [left, top], maps.softMasks, band);
  const cells = band.map((edge) => Math.ceil(edge / AREA_STRIDE)) as Box;
  for (const name of ["blanks", "figures"] as const)
    paste(outputs[name], [left / AREA_STRIDE, top / AREA_STRIDE], maps[name], cells);

  const kinds: [printed: Glyph[], written: Glyph[]] = [[], []];
  for (let index = 0; index < outputs.glyphs.dims[0]; index++) {
    const [, byHand, , y] = rowOf(outputs.glyphs, index);
    if (y + top < band[1] - SEAM || y + top >= band[3] + SEAM) continue;
    const glyph = glyphAt(outputs, index, left, top);
    if (glyph.objectness >= LEAST_OBJECTNESS) kinds[byHand].push(glyph);
  }
  return kinds;
}

/** Copies a picture, whose corner lies at `origin`, into a map, within a box. */
function paste({ data, dims }: Tensor, origin: Point, map: Raster, box: Box): void {
  for (let y = box[1]; y < box[3]; y++) {
    const start = ((y - origin[1]) * dims[1] + box[0] - origin[0]) * map.channels;
    const row = (data as Uint8Array).subarray(start, start + widthOf(box) * map.channels);
    map.data.set(row, (y * map.width + box[0]) * map.channels);
  }
}

function rowOf({ data, dims }: Tensor, index: number): Float32Array {
  const length = data.length / dims[0];
  return (data as Float32Array).subarray(index * length, (index + 1) * length);
}

function glyphAt(outputs: Record<string, Tensor>, index: number, left: number, top: number): Glyph {
  const [heat, , x, y, width, height, axis, digit] = rowOf(outputs.glyphs, index);
  const labels = rowOf(outputs.labels, index);
  const real = Math.max(EPSILON, 1 - labels[0]);
  const best = indexOfMax(labels, 1);
  const classProbabilities = new Map<string, number>();
  for (let i = 1; i < labels.length; i++)
    if (labels[i] > LEAST_PROBABILITY * real) classProbabilities.set(LABELS[i], labels[i] / real);

  const path: Step[] = [];
  let confidence = Math.min(1, labels[best] / real);
  for (let depth = 0; depth < MAX_DEPTH && path.length === depth; depth++) {
    const steps = rowOf(outputs.steps, index).subarray(depth * (STEPS.length + 1), (depth + 1) * (STEPS.length + 1));
    const step = indexOfMax(steps);
    confidence *= steps[step];
    if (step > 0) path.push(STEPS[step - 1]);
  }
  return {
    label: LABELS[best],
    style: STYLES[indexOfMax(rowOf(outputs.styles, index))],
    path,
    box: [left + x - width / 2, top + y - height / 2, left + x + width / 2, top + y + height / 2],
    axis: top + axis,
    digit,
    objectness: real * Math.min(1, heat / FULL_HEAT),
    confidence,
    classProbabilities,
  };
}

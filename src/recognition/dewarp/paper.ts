import { polygonHull } from "d3-polygon";
import { clamp, quantile } from "../../base/stats.ts";
import { components } from "../../image/components.ts";
import { cornersOf, grow, type Point } from "../../image/geometry.ts";
import { bareSurface } from "../../image/light.ts";
import { dilate, erode } from "../../image/morphology.ts";
import { createRaster, type Raster } from "../../image/raster.ts";
import type { Bar } from "./direction.ts";

/** A step in brightness, as a share of it, that counts as the paper's edge. */
const EDGE_STEP = 0.12;
/** Paper, even in shadow, is at least this bright against the dimmest that bears text. */
const DIMMEST = 0.5;
/** The quantile of the brightness under lines that is taken for the dimmest, since a few lie off the paper. */
const DIM_QUANTILE = 0.1;
/** The widest mark to see through: so many text heights, or one of so many parts of the photo if that is more. */
const STROKE = { textHeights: 3, parts: 30 };
/** Length over thickness: a stubbier bar may be the desk's texture, and does not show where paper is. */
const LEAST_SLENDERNESS = 4;
/** In a bar's thicknesses: the paper kept around its ends, since characters are larger than their core. */
const END_MARGIN = 2;

/**
 * The paper's outline in a photo: the convex hull of the smooth surfaces that bear text. A fold or a sharp
 * shadow may cut the paper into several such surfaces, and no text is ever left outside.
 */
export async function findPaper(photo: Raster, bars: Bar[], textHeight: number): Promise<Point[]> {
  const stroke = Math.max(STROKE.textHeights * textHeight, Math.max(photo.width, photo.height) / STROKE.parts);
  const surface = await bareSurface(photo, stroke);
  const [scaleX, scaleY] = [photo.width / surface.width, photo.height / surface.height];
  const lines = bars.filter((bar) => bar.length > LEAST_SLENDERNESS * bar.thickness);
  const seeds = new Set(
    lines.map(({ centre: [x, y] }) => Math.floor(y / scaleY) * surface.width + Math.floor(x / scaleX)),
  );
  const levels = [...seeds].map((at) => surface.data[at]);
  const floor = DIMMEST * quantile(levels, DIM_QUANTILE);
  const regions = components(smoothAreas(surface, floor), 255, 255).filter(({ pixels }) =>
    pixels.some((at) => seeds.has(at)),
  );
  if (regions.length === 0) return cornersOf([0, 0, photo.width, photo.height]);

  const rims = regions.flatMap(({ pixels }) =>
    (polygonHull(rowEndsOf(pixels, surface.width)) ?? []).flatMap(([x, y]) =>
      cornersOf([x * scaleX, y * scaleY, (x + 1) * scaleX, (y + 1) * scaleY]),
    ),
  );
  const lineEnds = lines.flatMap(({ centre: [x, y], angle, length, thickness }) =>
    [-length / 2, length / 2].flatMap((along) => {
      const [endX, endY] = [x + along * Math.cos(angle), y + along * Math.sin(angle)];
      return cornersOf(grow([endX, endY, endX, endY], END_MARGIN * thickness));
    }),
  );
  return polygonHull([...rims, ...lineEnds]) ?? [];
}

/** The first and last of a region's pixels in each row, which are all that its hull can pass through. */
function rowEndsOf(pixels: Int32Array, width: number): Point[] {
  const rowOf = (at: number) => Math.floor(at / width);
  const ends = pixels
    .toSorted()
    .filter((at, i, all) => rowOf(all[i - 1]) !== rowOf(at) || rowOf(all[i + 1]) !== rowOf(at));
  return Array.from(ends, (at) => [at % width, rowOf(at)]);
}

function smoothAreas(surface: Raster, floor: number): Raster {
  const [high, low] = [dilate(surface, 1).data, erode(surface, 1).data];
  const smooth = createRaster(surface.width, surface.height);
  for (let at = 0; at < high.length; at++) {
    if (low[at] >= floor && high[at] - low[at] <= EDGE_STEP * high[at]) smooth.data[at] = 255;
  }
  return smooth;
}

/** Where a convex polygon starts and ends on the row at y; an empty range, with left past right, beyond it. */
export function extentAt(polygon: Point[], y: number): [left: number, right: number] {
  const crossings = polygon.flatMap(([x0, y0], i) => {
    const [x1, y1] = polygon[(i + 1) % polygon.length];
    return y0 <= y !== y1 <= y ? [x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)] : [];
  });
  return [Math.min(...crossings), Math.max(...crossings)];
}

/** Paints white whatever lies outside a convex polygon. */
export function whitenOutside({ data, width, height, channels }: Raster, polygon: Point[]): void {
  for (let y = 0; y < height; y++) {
    const [start, end] = extentAt(polygon, y);
    const left = clamp(Math.ceil(start), 0, width);
    const right = clamp(Math.floor(end), left, width);
    data.fill(255, y * width * channels, (y * width + left) * channels);
    data.fill(255, (y * width + right) * channels, (y + 1) * width * channels);
  }
}

// Where the lines of handwriting lie in a picture, from the rows' shares of its upright strokes. Rules and the bars of
// letters, which would mislead, have none.

import { indexOfMax, maxBy, sum } from "../../base/stats.ts";
import type { Raster } from "../../image/raster.ts";

/** A line's middle, where it crosses the middle of the picture, and about the height of its small letters. */
export interface Band {
  middle: number;
  height: number;
}

const TILTS = Array.from({ length: 61 }, (_, i) => Math.tan(((i - 30) / 2) * (Math.PI / 180)));
const BLOCK = 8;
/** In a band's heights from its middle: how far its own ascenders count. */
const REACH = 1.15;
/** Against the strongest band, the weakest that is a line of its own. */
const LEAST_STRENGTH = 0.2;
const LEAST_HEIGHT = 4;

/** The tilt, in pixels down for each across, along which the rows differ most; and the rows' strengths along it. */
export function profileOf(ink: Raster): { tilt: number; rows: Float32Array } {
  const blocks = edgesByBlock(ink);
  const along = (tilt: number) => {
    const rows = new Float32Array(ink.height);
    for (const [index, block] of blocks.entries()) {
      const shift = Math.round(tilt * ((index + 0.5) * BLOCK - ink.width / 2));
      for (let y = Math.max(0, shift); y < Math.min(ink.height, ink.height + shift); y++) rows[y - shift] += block[y];
    }
    return rows;
  };
  // A capital at the start of a short word looks like a tilt, so a tilt must earn its place.
  const merit = (tilt: number) => sum(along(tilt).map((row) => row * row)) * (1 - 3 * tilt ** 2 - Math.abs(tilt) / 20);
  const tilt = maxBy(TILTS, merit) ?? 0;
  return { tilt, rows: along(tilt) };
}

function edgesByBlock({ data, width, height }: Raster): Float32Array[] {
  const blocks = Array.from({ length: Math.ceil(width / BLOCK) }, () => new Float32Array(height));
  for (let y = 0; y < height; y++) {
    for (let x = 1; x < width; x++)
      blocks[Math.floor(x / BLOCK)][y] += Math.abs(data[y * width + x] - data[y * width + x - 1]);
  }
  // The dots of a dotted rule have edges too, but not in five rows running.
  return blocks.map((edges) =>
    edges.map((edge, y) => Math.min(edge, 2 * (edges[y - 2] ?? 0), 2 * (edges[y + 2] ?? 0))),
  );
}

/** The lines in a profile, the strongest first. */
export function bandsIn(profile: Float32Array): Band[] {
  const rows = profile.map((row, y) => ((profile[y - 1] ?? 0) + row + (profile[y + 1] ?? 0)) / 3);
  const strongest = rows[indexOfMax(rows)];
  const bands: Band[] = [];
  for (let peak = indexOfMax(rows); rows[peak] > LEAST_STRENGTH * strongest; peak = indexOfMax(rows)) {
    const band = bandAround(peak, rows);
    const isCutOff = Math.min(band.middle, rows.length - band.middle) < 0.6 * band.height;
    const isApart = ({ middle, height }: Band) =>
      Math.abs(middle - band.middle) > 1.5 * height && band.height > height / 2;
    if (bands.length === 0 || (!isCutOff && bands.every(isApart))) bands.push(band);
    rows.fill(0, ...rowsOf(band, rows.length));
    rows[peak] = 0;
  }
  return bands;
}

/** Its height is that of the even band with the same sum and sum of squares, which no single row can sway. */
function bandAround(peak: number, rows: Float32Array): Band {
  let [top, bottom] = [peak, peak];
  while (rows[top - 1] > 0.35 * rows[peak]) top--;
  while (rows[bottom + 1] > 0.35 * rows[peak]) bottom++;
  let band = { middle: (top + bottom + 1) / 2, height: Math.max(LEAST_HEIGHT, bottom + 1 - top) };
  for (let round = 0; round < 2; round++) {
    const [first, end] = rowsOf(band, rows.length);
    const own = rows.subarray(first, end);
    const squares = own.map((row) => row * row);
    band = {
      middle: first + sum(squares.map((square, y) => square * (y + 0.5))) / sum(squares),
      height: Math.max(LEAST_HEIGHT, sum(own) ** 2 / sum(squares)),
    };
  }
  return band;
}

function rowsOf({ middle, height }: Band, count: number): [first: number, end: number] {
  return [Math.max(0, Math.round(middle - REACH * height)), Math.min(count, Math.round(middle + REACH * height))];
}

// Where the lines of handwriting lie in a picture, from the rows' shares of its upright strokes. Rules and the bars of
// letters, which would mislead, have none.

import { indexOfMax, maxBy, sum } from "../../base/stats.ts";
import type { Raster } from "../../image/raster.ts";

/** A line's middle, where it crosses the middle of the picture, and about the height of its small letters. */
export interface Band {
  middle: number;
  height: number;
}

/** In half degrees: how far to either side of level a tilt is sought. */
const TILT_STEPS = 30;
const TILTS = Array.from({ length: 2 * TILT_STEPS + 1 }, (_, i) => Math.tan(((i - TILT_STEPS) / 2) * (Math.PI / 180)));
/** A tilt loses its square times this, and its size over this, of its merit: a short word's capital looks like one. */
const TILT_COST = { square: 3, divisor: 20 };
/** In columns: so many are shifted as one, which is quicker, and too few for a tilt to show within them. */
const BLOCK = 8;
/** The dots of a dotted rule have edges too, so a row counts for at most this many times those so many rows off. */
const UPRIGHT = { ratio: 2, rows: 2 };
/** In a band's heights from its middle: how far its own ascenders count. */
const REACH = 1.15;
/** Against the strongest band, the weakest that is a line of its own. */
const LEAST_STRENGTH = 0.2;
/** In rows: a band is never lower, or a sliver would be blown up into a line. */
const LEAST_HEIGHT = 4;
/** Against its peak: the rows of a band's small letters are stronger, and those of its ascenders weaker. */
const BODY_STRENGTH = 0.35;
/** How often a band is measured again from the rows within its reach, which moves with it. */
const ROUNDS = 2;
/** In a band's heights: one this near the picture's edge is cut off, and one this near another is a part of that. */
const [AT_EDGE, LEAST_PITCH] = [0.6, 1.5];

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
  const discount = (tilt: number) => 1 - TILT_COST.square * tilt ** 2 - Math.abs(tilt) / TILT_COST.divisor;
  const merit = (tilt: number) => sum(along(tilt).map((row) => row * row)) * discount(tilt);
  const tilt = maxBy(TILTS, merit) ?? 0;
  return { tilt, rows: along(tilt) };
}

function edgesByBlock({ data, width, height }: Raster): Float32Array[] {
  const blocks = Array.from({ length: Math.ceil(width / BLOCK) }, () => new Float32Array(height));
  for (let y = 0; y < height; y++) {
    for (let x = 1; x < width; x++)
      blocks[Math.floor(x / BLOCK)][y] += Math.abs(data[y * width + x] - data[y * width + x - 1]);
  }
  const { ratio, rows } = UPRIGHT;
  return blocks.map((edges) =>
    edges.map((edge, y) => Math.min(edge, ratio * (edges[y - rows] ?? 0), ratio * (edges[y + rows] ?? 0))),
  );
}

/** The lines in a profile, the strongest first. */
export function bandsIn(profile: Float32Array): Band[] {
  const rows = profile.map((row, y) => ((profile[y - 1] ?? 0) + row + (profile[y + 1] ?? 0)) / 3);
  const strongest = rows[indexOfMax(rows)];
  const bands: Band[] = [];
  for (let peak = indexOfMax(rows); rows[peak] > LEAST_STRENGTH * strongest; peak = indexOfMax(rows)) {
    const band = bandAround(peak, rows);
    const isCutOff = Math.min(band.middle, rows.length - band.middle) < AT_EDGE * band.height;
    const isApart = ({ middle, height }: Band) =>
      Math.abs(middle - band.middle) > LEAST_PITCH * height && band.height > height / 2;
    if (bands.length === 0 || (!isCutOff && bands.every(isApart))) bands.push(band);
    rows.fill(0, ...rowsOf(band, rows.length));
    rows[peak] = 0;
  }
  return bands;
}

/** Its height is that of the even band with the same sum and sum of squares, which no single row can sway. */
function bandAround(peak: number, rows: Float32Array): Band {
  let [top, bottom] = [peak, peak];
  while (rows[top - 1] > BODY_STRENGTH * rows[peak]) top--;
  while (rows[bottom + 1] > BODY_STRENGTH * rows[peak]) bottom++;
  let band = { middle: (top + bottom + 1) / 2, height: Math.max(LEAST_HEIGHT, bottom + 1 - top) };
  for (let round = 0; round < ROUNDS; round++) {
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

import { clamp } from "../../base/stats.ts";
import { type Box, heightOf, type Point, widthOf } from "../../image/geometry.ts";
import type { LineSegment } from "./perspective.ts";
import type { Transform } from "./view.ts";

/** Distances in text heights: the mesh's cells, and how far a segment's slope carries along and across lines. */
const CELL = 2;
const [REACH_ALONG, REACH_ACROSS] = [3.5, 6];
/** In reaches, squared: a segment further off has next to no weight, and is skipped. */
const FURTHEST = 12;
/** In dy/dx: how far off the estimate a slope has half its weight. Loose at first, so that the estimate can leave 0. */
const TOLERANCES = [0.15, 0.05, 0.03];
/** In segments: the weight of a level slope, which takes over far from text. */
const LEVEL_PRIOR = 0.4;
/** In cells from the mesh's size: just short of its last node, so that there is always a next to interpolate to. */
const LAST_NODE = 1.001;
/** The drop changes slowly with y, so this many rounds reach the row that a point came from. */
const INVERSE_ROUNDS = 6;

/**
 * Straightens what perspective leaves: a curled or folded page. The segments give a smooth field of slopes,
 * and each row of the result follows that field outward from the middle of the page.
 */
export function fitCurl(segments: LineSegment[], extent: Box, textHeight: number): Transform {
  const cell = CELL * textHeight;
  const columns = Math.ceil(widthOf(extent) / cell) + 2;
  const rows = Math.ceil(heightOf(extent) / cell) + 2;
  const drops = Array.from({ length: rows }, (_, row) => {
    const y = extent[1] + row * cell;
    const offset = new Float64Array(columns);
    for (const side of [-1, 1]) {
      for (let from = columns >> 1; from + side >= 0 && from + side < columns; from += side) {
        const halfway: Point = [extent[0] + (from + side / 2) * cell, y + offset[from]];
        offset[from + side] = offset[from] + side * cell * slopeAt(segments, halfway, textHeight);
      }
    }
    return offset;
  });

  function dropAt([x, y]: Point): number {
    const across = clamp((x - extent[0]) / cell, 0, columns - LAST_NODE);
    const down = clamp((y - extent[1]) / cell, 0, rows - LAST_NODE);
    const [column, row] = [Math.floor(across), Math.floor(down)];
    const along = (offset: Float64Array) => offset[column] + (offset[column + 1] - offset[column]) * (across - column);
    return along(drops[row]) + (along(drops[row + 1]) - along(drops[row])) * (down - row);
  }

  return {
    back: ([x, y]) => [x, y + dropAt([x, y])],
    forward: ([x, y]) => {
      let row = y;
      for (let round = 0; round < INVERSE_ROUNDS; round++) row = y - dropAt([x, row]);
      return [x, row];
    },
  };
}

/** A weighted mean of the slopes nearby, taken again without those that disagree. It fades to 0 far from text. */
function slopeAt(segments: LineSegment[], [x, y]: Point, textHeight: number): number {
  const near: { slope: number; weight: number }[] = [];
  for (const { centre, slope, weight } of segments) {
    const along = (centre[0] - x) / (REACH_ALONG * textHeight);
    const across = (centre[1] - y) / (REACH_ACROSS * textHeight);
    const distance = along * along + across * across;
    if (distance < FURTHEST) near.push({ slope, weight: weight * Math.exp(-distance / 2) });
  }
  let estimate = 0;
  for (const tolerance of TOLERANCES) {
    let [total, weights] = [0, LEVEL_PRIOR];
    for (const { slope, weight } of near) {
      const trust = weight / (1 + ((slope - estimate) / tolerance) ** 2);
      total += trust * slope;
      weights += trust;
    }
    estimate = total / weights;
  }
  return estimate;
}

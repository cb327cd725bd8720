import { clamp, maxBy, sum, weightedMedian } from "../../base/stats.ts";
import { type Box, centreOf, heightOf, type Point, widthOf } from "../../image/geometry.ts";
import type { Raster } from "../../image/raster.ts";
import { compose, originAt, type Transform } from "./view.ts";

/** A short straight stretch of a line of text. */
export interface LineSegment {
  centre: Point;
  length: number;
  /** dy/dx along the line. */
  slope: number;
  weight: number;
}

/** Beyond this, leaning strokes are more likely italics than perspective. */
const MAX_LEAN = 0.24;
const LEAN_STEP = 0.03;
/** The most by which the scale may differ from the middle of the text to its edge, along either axis. */
const MAX_FORESHORTENING = 0.25;
/** In text heights: segments that lie closer together say too little of how slope or lean changes across the page. */
const LEAST_SPREAD = 8;
/** Against the depth at the middle of the text. It keeps points near the horizon from flying off or flipping over. */
const LEAST_DEPTH = 0.2;
/** As a slope or a lean: how far off the trend a sample has half its weight, tighter as the fit settles. */
const TOLERANCES = [0.08, 0.05, 0.03, 0.02, 0.02];
/** Lines whose slopes differ by less than this, from the top of the text to its foot, are parallel. */
const PARALLEL = 0.004;
/** In pixels: this offset blurs a lean of 0 as much as any other, which would otherwise always look sharpest. */
const SUBPIXEL = 0.22;

/**
 * The homography that makes lines level and their letters upright. Lines that fan out give one vanishing
 * point, and stems whose lean changes across the page give the other, so no corner of the paper need show.
 */
export function fitPerspective(
  grey: Raster,
  segments: LineSegment[],
  extent: Box,
  textHeight: number,
  isWhite = false,
): Transform {
  const origin = originAt(centreOf(extent));
  const slopes = segments.map(({ centre, slope, weight }) => ({ at: origin.forward(centre)[1], value: slope, weight }));
  const [slope, fan] = fitTrend(slopes, LEAST_SPREAD * textHeight, (2 * MAX_FORESHORTENING) / widthOf(extent));
  // White paper with parallel lines is a scan or a screenshot. Any lean is then the typeface's own.
  const isScan = isWhite && Math.abs(fan) * heightOf(extent) < PARALLEL;
  const leans = (isScan ? [] : segments).flatMap((segment) =>
    leanOf(grey, segment, textHeight).map((value) => ({
      at: origin.forward(segment.centre)[0],
      value,
      weight: segment.weight,
    })),
  );
  const [lean, splay] = fitTrend(leans, LEAST_SPREAD * textHeight, (2 * MAX_FORESHORTENING) / heightOf(extent));
  // The columns of the homography are the two vanishing points: (1, slope, -fan) and (lean, 1, -splay).
  const homography: Transform = {
    back: ([u, v]) => {
      const depth = Math.max(LEAST_DEPTH, 1 - fan * u - splay * v);
      return [(u + lean * v) / depth, (slope * u + v) / depth];
    },
    forward: ([x, y]) => {
      const [u, v] = [(x - lean * y) / (1 - lean * slope), (y - slope * x) / (1 - lean * slope)];
      const depth = Math.max(LEAST_DEPTH, 1 + fan * u + splay * v);
      return [u / depth, v / depth];
    },
  };
  return compose(origin, homography);
}

interface Sample {
  at: number;
  value: number;
  weight: number;
}

/**
 * The intercept and gradient of a line through samples, by reweighted least squares that sheds outliers.
 * Samples that lie within about `spread` of each other give no gradient.
 */
export function fitTrend(samples: Sample[], spread: number, maxGradient: number): [number, number] {
  let intercept = weightedMedian(
    samples,
    ({ value }) => value,
    ({ weight }) => weight,
  );
  let gradient = 0;
  if (samples.length === 0) return [0, 0];
  for (const tolerance of TOLERANCES) {
    const weights = samples.map(
      ({ at, value, weight }) => weight / (1 + ((value - intercept - gradient * at) / tolerance) ** 2),
    );
    const average = (of: (sample: Sample) => number) =>
      sum(samples.map((sample, i) => weights[i] * of(sample))) / sum(weights);
    const [meanAt, meanValue] = [average(({ at }) => at), average(({ value }) => value)];
    const covariance = average(({ at, value }) => (at - meanAt) * (value - meanValue));
    const variance = average(({ at }) => (at - meanAt) ** 2);
    gradient = clamp(covariance / (variance + (spread / 2) ** 2), -maxGradient, maxGradient);
    intercept = meanValue - gradient * meanAt;
  }
  return [intercept, gradient];
}

/** The dx/dy of the stems in a segment: the lean along which its vertical edges line up best. None if unclear. */
function leanOf(grey: Raster, segment: LineSegment, textHeight: number): number[] {
  const steps = Math.round(MAX_LEAN / LEAN_STEP);
  const leans = Array.from({ length: 2 * steps + 1 }, (_, i) => (i - steps) * LEAN_STEP);
  const scores = leans.map((lean) => edgeAlignment(grey, segment, textHeight, lean));
  const best = maxBy(scores.keys(), (i) => scores[i]) ?? 0;
  if (best === 0 || best === leans.length - 1) return [];
  const [before, peak, after] = scores.slice(best - 1, best + 2);
  return [leans[best] + (LEAN_STEP * (after - before)) / (2 * (2 * peak - before - after))];
}

function edgeAlignment(
  { data, width, height }: Raster,
  segment: LineSegment,
  textHeight: number,
  lean: number,
): number {
  const [centreX, centreY] = segment.centre;
  const reach = Math.round(textHeight / 2);
  let [energy, previous] = [0, Number.NaN];
  for (let x = Math.round(centreX - segment.length / 2); x < centreX + segment.length / 2; x++) {
    const middle = Math.round(centreY + segment.slope * (x - centreX));
    let total = 0;
    for (let dy = -reach; dy <= reach; dy++) {
      const at = clamp(x + lean * dy + SUBPIXEL, 0, width - 2);
      const index = clamp(middle + dy, 0, height - 1) * width + (at | 0);
      total += data[index] + (data[index + 1] - data[index]) * (at - (at | 0));
    }
    energy += (total - previous) ** 2 || 0;
    previous = total;
  }
  return energy;
}

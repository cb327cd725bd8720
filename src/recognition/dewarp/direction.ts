import { maxBy, sum, weightedMedian } from "../../base/stats.ts";
import { components } from "../../image/components.ts";
import type { Point } from "../../image/geometry.ts";
import type { Raster } from "../../image/raster.ts";
import { warp } from "../../image/warp.ts";
import { LOW_LINE_HEIGHT, type Recogniser } from "../ocr/recognise.ts";
import { CORE_LEVEL, TEXT_TO_CORE } from "../ocr/text-lines.ts";

/** A line's core at any angle, as the rectangle with the same moments. */
export interface Bar {
  centre: Point;
  /** In radians, clockwise from the x axis. */
  angle: number;
  length: number;
  thickness: number;
}

/** Bars within this angle of each other belong to one page, whatever its perspective. */
const SPREAD = (20 * Math.PI) / 180;
/** Against the main axis's support: a second with less is not worth reading along. */
const RIVAL = 0.2;
/** In pixels: a smaller core is a speck, with no angle to speak of. */
const LEAST_PIXELS = 12;
/** The most bars that are read each way, which bounds the time on a page that reads badly every way. */
const BARS_READ = 4;
/** No more bars are read once one way has given this many sure characters more than twice any other way. */
const CLEAR_LEAD = 5;
/** The power of its confidence that a character counts for. Text upside down still reads, but less surely. */
const SHARPNESS = 4;
/** In pixels of the line crop: the most of a bar that is read. A few words show which way is up. */
const SAMPLE_WIDTH = 272;
/** In text heights: a line crop's height, with room for ascenders and descenders. */
const SAMPLE_HEIGHT = 1.5;

export function findBars(textMap: Raster): Bar[] {
  return components(textMap, CORE_LEVEL, 255)
    .filter(({ pixels }) => pixels.length >= LEAST_PIXELS)
    .map(({ pixels }) => {
      let [sumX, sumY, sumXX, sumXY, sumYY] = [0, 0, 0, 0, 0];
      for (const at of pixels) {
        const [x, y] = [at % textMap.width, Math.floor(at / textMap.width)];
        sumX += x;
        sumY += y;
        sumXX += x * x;
        sumXY += x * y;
        sumYY += y * y;
      }
      const area = pixels.length;
      const [x, y] = [sumX / area, sumY / area];
      const [xx, xy, yy] = [sumXX / area - x * x, sumXY / area - x * y, sumYY / area - y * y];
      const length = Math.sqrt(6 * (xx + yy + Math.hypot(xx - yy, 2 * xy)));
      return { centre: [x + 0.5, y + 0.5], angle: Math.atan2(2 * xy, xx - yy) / 2, length, thickness: area / length };
    });
}

export interface Direction {
  /** The way that the text reads, in radians clockwise from the x axis. */
  angle: number;
  textHeight: number;
}

/** The bars' angles give the likely axes; reading a few bars each way along them settles which way is up. */
export async function readingDirection(
  grey: Raster,
  bars: Bar[],
  recognise: Recogniser,
): Promise<Direction | undefined> {
  const candidates = likelyAxes(bars).flatMap((axis) => [axis, axis + Math.PI]);
  const trials = candidates.map((angle) => {
    const along = bars.filter((bar) => Math.abs(turnTo(bar, angle)) < SPREAD).sort((a, b) => weightOf(b) - weightOf(a));
    const textHeight = TEXT_TO_CORE * weightedMedian(along, (bar) => bar.thickness, weightOf);
    return { angle, textHeight, along, legibility: 0 };
  });
  for (let rank = 0; rank < BARS_READ && leadOf(trials.map(({ legibility }) => legibility)) < CLEAR_LEAD; rank++) {
    const reads = trials.map(async (trial) => {
      const bar = trial.along.at(rank);
      const characters = bar ? await recognise(lineCropOf(grey, bar, trial.angle + turnTo(bar, trial.angle))) : [];
      trial.legibility += sum(characters.map(({ confidence }) => confidence ** SHARPNESS));
    });
    await Promise.all(reads);
  }
  return maxBy(trials, (trial) => trial.legibility);
}

function leadOf(scores: number[]): number {
  const [first = 0, second = 0] = scores.toSorted((a, b) => b - a);
  return first - 2 * second;
}

const weightOf = (bar: Bar): number => (bar.length / bar.thickness) ** 2;

/** The smallest turn from `angle` to the bar's axis. */
function turnTo(bar: Bar, angle: number): number {
  return Math.atan(Math.tan(bar.angle - angle));
}

/** The axis that most text runs along, and a second if it is a serious rival. */
function likelyAxes(bars: Bar[]): number[] {
  const near = (among: Bar[], angle: number) => among.filter((bar) => Math.abs(turnTo(bar, angle)) < SPREAD);
  const support = (among: Bar[], angle: number) => sum(near(among, angle).map(weightOf));
  const strongest = (among: Bar[]): number[] => {
    const seed = maxBy(among, (bar) => support(among, bar.angle));
    return seed
      ? [seed.angle + weightedMedian(near(among, seed.angle), (bar) => turnTo(bar, seed.angle), weightOf)]
      : [];
  };
  return strongest(bars).flatMap((first) => {
    const others = bars.filter((bar) => Math.abs(turnTo(bar, first)) > 2 * SPREAD);
    return [first, ...strongest(others).filter((second) => support(others, second) > RIVAL * support(bars, first))];
  });
}

function lineCropOf(grey: Raster, { centre, length, thickness }: Bar, angle: number): Raster {
  const step = (SAMPLE_HEIGHT * TEXT_TO_CORE * thickness) / LOW_LINE_HEIGHT;
  const width = Math.min(SAMPLE_WIDTH, (length + 2 * thickness) / step);
  const [cos, sin] = [step * Math.cos(angle), step * Math.sin(angle)];
  return warp(
    grey,
    width,
    LOW_LINE_HEIGHT,
    ([x, y]) => {
      const [along, across] = [x - width / 2, y - LOW_LINE_HEIGHT / 2];
      return [centre[0] + along * cos - across * sin, centre[1] + along * sin + across * cos];
    },
    255,
  );
}

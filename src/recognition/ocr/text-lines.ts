import { clamp, median, weightedMedian } from "../../base/stats.ts";
import type { Point } from "../../image/geometry.ts";
import type { Raster } from "../../image/raster.ts";

/** The core of a roughly level line of text, followed from left to right. */
export interface TextLine {
  left: number;
  right: number;
  /** The y of its middle, for each pixel column from `left`. */
  middle: number[];
  thickness: number;
}

/** The text map's value from which a pixel counts as a line's core. */
export const CORE_LEVEL = 77;
/** Characters stand this many times as high as the core that the detector draws through them. */
export const TEXT_TO_CORE = 2.1;
/** In pixels: a thinner or shorter core is noise in the text map. */
const [LEAST_THICKNESS, LEAST_LENGTH] = [2, 3];
/** In columns: a core's rounded start, where its middle may jump freely. */
const SETTLING = 4;
/** The most that one core's middle moves from column to column: a share of its thickness or, if thin, in pixels. */
const MAX_JUMP = { share: 0.35, pixels: 2 };

export const lengthOf = (textLine: TextLine): number => textLine.right - textLine.left;

/** How many times longer than thick. Printed lines beat handwritten ones at this by far. */
export const slendernessOf = (textLine: TextLine): number => lengthOf(textLine) / textLine.thickness;

/** The y of a text line's middle, averaged over `reach` to either side of x. */
function middleAt({ left, middle }: TextLine, x: number, reach: number): number {
  const centre = clamp(Math.round(x - left), 0, middle.length - 1);
  const [first, last] = [
    Math.max(0, centre - Math.round(reach)),
    Math.min(middle.length - 1, centre + Math.round(reach)),
  ];
  let total = 0;
  for (let i = first; i <= last; i++) total += middle[i];
  return total / (last - first + 1);
}

/** A text line cut into equal straight segments of about the given length. */
export function segmentsOf(textLine: TextLine, length: number): { centre: Point; length: number; slope: number }[] {
  const count = Math.round(lengthOf(textLine) / length);
  const size = lengthOf(textLine) / count;
  return Array.from({ length: count }, (_, i) => {
    const x = textLine.left + (i + 0.5) * size;
    const [before, after] = [x - size / 4, x + size / 4].map((half) => middleAt(textLine, half, size / 4));
    return { centre: [x, (before + after) / 2], length: size, slope: (after - before) / (size / 2) };
  });
}

/** The height of the body text's characters. */
export function textHeightOf(textLines: readonly TextLine[]): number {
  return (
    TEXT_TO_CORE *
    weightedMedian(
      textLines,
      (textLine) => textLine.thickness,
      (textLine) => slendernessOf(textLine) ** 2,
    )
  );
}

type Run = [top: number, bottom: number];

interface Track {
  left: number;
  runs: Run[];
}

/**
 * Follows the cores in a text map column by column. Unlike connected components, this keeps two lines
 * apart where a fraction or a scribble bridges them.
 */
export function findTextLines(map: Raster): TextLine[] {
  const tracks: Track[] = [];
  let open: Track[] = [];
  for (let x = 0; x < map.width; x++) {
    const waiting = new Set(open);
    open = runsOf(map, x).map((run) => {
      let track = [...waiting].find((candidate) => continues(candidate, run));
      if (!track) {
        track = { left: x, runs: [] };
        tracks.push(track);
      }
      waiting.delete(track);
      track.runs.push(run);
      return track;
    });
  }
  return tracks
    .map(({ left, runs }) => ({
      left,
      right: left + runs.length,
      middle: runs.map(([top, bottom]) => (top + bottom) / 2),
      thickness: trimmedMean(runs.map(([top, bottom]) => bottom - top)),
    }))
    .filter((textLine) => textLine.thickness >= LEAST_THICKNESS && lengthOf(textLine) >= LEAST_LENGTH);
}

function runsOf({ data, width, height }: Raster, x: number): Run[] {
  const runs: Run[] = [];
  for (let y = 0; y < height; y++) {
    const top = y;
    while (y < height && data[y * width + x] >= CORE_LEVEL) y++;
    if (y > top) runs.push([top, y]);
  }
  return runs;
}

/** A core's middle moves smoothly; a jump means that it has met or left another. */
function continues({ runs }: Track, [top, bottom]: Run): boolean {
  const [lastTop, lastBottom] = runs[runs.length - 1];
  if (top >= lastBottom || bottom <= lastTop) return false;
  const jump = Math.abs(top + bottom - lastTop - lastBottom) / 2;
  const thickness = Math.min(bottom - top, lastBottom - lastTop);
  return runs.length < SETTLING || jump <= Math.max(MAX_JUMP.pixels, MAX_JUMP.share * thickness);
}

/** Finer than a median of whole pixels, and as deaf to a bulge. */
function trimmedMean(values: number[]): number {
  const typical = median(values);
  const near = values.filter((value) => Math.abs(value - typical) <= 1);
  return near.reduce((total, value) => total + value, 0) / near.length;
}

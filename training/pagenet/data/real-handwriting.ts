// Handwriting crops in real pens: pieces of pupils' notes, and the formula reader's aligned lines.
import { inflateSync } from "node:zlib";
import sharp from "sharp";
import type { Random } from "../../../src/base/random.ts";
import { quantile } from "../../../src/base/stats.ts";
import { components } from "../../../src/image/components.ts";
import { type Box, centreOf, contains, grow, heightOf, pixelBox } from "../../../src/image/geometry.ts";
import { levelAt, stretch } from "../../../src/image/light.ts";
import { createRaster, crop, fromSharp, invert, type Raster, resize } from "../../../src/image/raster.ts";
import type { Edge } from "../../../src/latex/tree.ts";
import type { Sample } from "./sample.ts";
import { targetsOf, toNumbers } from "./targets.ts";

const INK_LEVEL = 170;
/** The share of a page's marks that are lower than a whole character. */
const LOWER_MARKS = 0.85;

/** Runs of a few characters from a page that holds nothing but handwriting. */
export async function makeNoteSamples(file: string, count: number, random: Random): Promise<Sample[]> {
  const page = await fromSharp(sharp(file).flatten({ background: "white" }), 1);
  const marks = components(page, 0, INK_LEVEL).map(({ box }) => box);
  const character = quantile(marks.map(heightOf), LOWER_MARKS);
  const samples: Sample[] = [];
  while (samples.length < Math.min(count, marks.length / 10)) {
    const [x, y] = centreOf(random.pick(marks));
    const reach = character * random.between(1, 5);
    const run = marks.filter((box) =>
      contains([x - reach, y - character / 2, x + reach, y + character / 2], centreOf(box)),
    );
    const window = pixelBox([x - reach - character, y - 2 * character, x + reach + character, y + 2 * character], page);
    const piece = onlyWithin(invert(crop(page, window)), run, window);
    const zoom = random.between(16, 30) / character;
    samples.push({ kind: "scan", layers: [await resize(piece, zoom * piece.width, zoom * piece.height)], glyphs: [] });
  }
  return samples;
}

/** A line of the files that `pixelnet.align` writes. */
export interface AlignedLine {
  width: number;
  height: number;
  grey: string;
  digit: number;
  labels: string[];
  styles: string[];
  boxes: Box[];
  edges: Edge[];
  source: { page: string };
}

export async function makeLineSample(line: AlignedLine, random: Random): Promise<Sample> {
  const { width, height, labels, boxes, edges } = line;
  const grey = createRaster(width, height);
  grey.data.set(inflateSync(Buffer.from(line.grey, "base64")));
  const [black, paper] = [levelAt(grey, 0.01), levelAt(grey, 0.6)];
  // The paper's rules and grain are paler than this.
  const ink = invert(stretch(grey, black, paper - 0.25 * (paper - black)));
  const own = onlyWithin(
    ink,
    boxes.map((box) => grow(box, line.digit / 6)),
    [0, 0, width, height],
  );
  const digit = random.between(14, 28);
  const zoom = digit / line.digit;
  const drawn = labels.map((label, at) => ({
    label,
    style: "formula" as const,
    box: boxes[at].map((edge) => edge * zoom) as Box,
  }));
  return {
    kind: "writing",
    layers: [await resize(own, zoom * width, zoom * height)],
    glyphs: targetsOf(drawn, edges).map((target) => toNumbers(target, digit, true)),
  };
}

/** The ink in some boxes alone. `window` is where the picture lies among them. */
function onlyWithin(ink: Raster, boxes: Box[], [left, top]: Box): Raster {
  const kept = createRaster(ink.width, ink.height);
  for (const box of boxes) {
    const [x0, y0, x1, y1] = pixelBox(grow([box[0] - left, box[1] - top, box[2] - left, box[3] - top], 1), ink);
    for (let y = y0; y < y1; y++)
      kept.data.set(ink.data.subarray(y * ink.width + x0, y * ink.width + x1), y * ink.width + x0);
  }
  return kept;
}

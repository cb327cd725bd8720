// A picture of one printed formula, at any size.

import { median, quantile, sum } from "../../base/stats.ts";
import { components } from "../image/components.ts";
import { type Box, grow, heightOf, pixelBox, unionOf, widthOf } from "../image/geometry.ts";
import { evenLightOfLines, levelAt } from "../image/light.ts";
import { crop, invert, type Raster, resize, shrinkToFit, toGrey, toRgb } from "../image/raster.ts";
import { warp } from "../image/warp.ts";
import type { PageImage } from "../input/page-image.ts";
import { writeLatex } from "../latex/write.ts";
import { chainsOf } from "./chains.ts";
import type { PlacedTree } from "./formula.ts";
import type { Glyph } from "./glyph.ts";
import { graphOf, suretiesOf, withGrids } from "./grids.ts";
import { likeliest } from "./likely.ts";
import { type PageNetwork, TEXT_HEIGHT } from "./network.ts";
import { DIGIT } from "./vocabulary.ts";

export interface PrintedFormula {
  /** Its boxes are in the upload's pixels. */
  tree: PlacedTree;
  latex: string;
  confidence: number;
}

const MAX_SIDE = 2000;
/** A picture with more room than this many digits take is a page, or noise. */
const MAX_AREA = 4000;
/** Printed glyphs must outweigh written ones by this much. */
const MAJORITY = 4;
/** Most pictures are handwriting, and a look at their first so many digits is enough to show it. */
const GLANCE = 3.5;
/** A first guess at the size that is off by more than this factor is corrected, and the picture read again. */
const MAX_MISFIT = 1.15;

/** A quick look at the start of some ink, given as darkness, which rules most handwriting out. */
export async function mayBePrint(ink: Raster, look: PageNetwork): Promise<boolean> {
  const marks = components(crop(ink, [0, 0, GLANCE * ink.height, ink.height]), 128, 255).map(({ box }) => box);
  const tall = marks.filter((box) => heightOf(box) > 3);
  if (tall.length === 0) return false;
  const guess = quantile(tall.map(heightOf), 0.7);
  const [left, top, , bottom] = unionOf(tall);
  const start = crop(ink, grow([left, top, left + GLANCE * guess, bottom], 0.3 * guess));
  const scale = (DIGIT * TEXT_HEIGHT) / guess;
  const small = await resize(start, scale * start.width, scale * start.height);
  const { printed, written } = await look(toRgb(invert(small)), TEXT_HEIGHT);
  return MAJORITY * weightOf(printed) >= weightOf(written);
}

/** Undefined if the picture is mostly handwriting, or holds nothing. */
export async function readPrintedFormula(picture: PageImage, look: PageNetwork): Promise<PrintedFormula | undefined> {
  const small = toGrey(await shrinkToFit(picture.pixels, MAX_SIDE));
  const lit = await evenLightOfLines(small);
  const marks = components(lit, 0, (levelAt(lit, 0.002) + 255) / 2)
    .map(({ box }) => box)
    .filter((box) => heightOf(box) > 3);
  if (marks.length === 0) return undefined;
  const guess = quantile(marks.map(heightOf), 0.7);
  const extent = pixelBox(grow(unionOf(marks), 0.5 * guess), lit);
  const margin = Math.ceil(guess);
  const [width, height] = [widthOf(extent) + 2 * margin, heightOf(extent) + 2 * margin];
  if (width * height > MAX_AREA * guess ** 2) return undefined;

  const padded = toRgb(warp(crop(lit, extent), width, height, ([x, y]) => [x - margin, y - margin], 255));
  let { printed, written } = await look(padded, guess / DIGIT);
  if (weightOf(printed) < weightOf(written)) return undefined;
  const digit = median(printed.map((glyph) => glyph.digit));
  if (printed.length > 0 && Math.abs(Math.log(digit / guess)) > Math.log(MAX_MISFIT))
    ({ printed, written } = await look(padded, digit / DIGIT));
  const rows = chainsOf(withGrids(printed.filter(({ presence }) => presence > 0.35)), {
    step: 0.9,
    gap: Infinity,
  })
    .sort((a, b) => a[0].axis - b[0].axis)
    .map(likeliest);
  if (rows.length === 0 || weightOf(printed) < Math.max(MAJORITY * weightOf(written), 0.4 * marks.length))
    return undefined;

  const tree = graphOf(rows);
  const scale = picture.width / small.width;
  const boxes = tree.boxes.map((box) =>
    pixelBox(box.map((edge, side) => (edge + extent[side % 2] - margin) * scale) as Box, picture),
  );
  return {
    tree: { ...tree, boxes },
    latex: writeLatex(tree, tree.boxes),
    confidence: rows
      .flat()
      .flatMap(suretiesOf)
      .reduce((all, one) => all * one, 1),
  };
}

const weightOf = (glyphs: Glyph[]): number => sum(glyphs.map(({ presence }) => presence ** 2));

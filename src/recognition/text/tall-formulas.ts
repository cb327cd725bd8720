// Formulas with a big operator or a wide fraction. The page network sees too little at once to keep these whole, so
// they are cut out by their ink, and the formula recogniser alone reads them.

import { containEach, type OnFault } from "../../base/contain.ts";
import type { Glyph } from "../../document/glyph.ts";
import { components } from "../../image/components.ts";
import type { Point } from "../../image/geometry.ts";
import {
  areaOf,
  type Box,
  centreOf,
  contains,
  grow,
  pixelBox,
  sharedArea,
  shiftBox,
  unionOf,
} from "../../image/geometry.ts";
import type { Raster } from "../../image/raster.ts";
import { crop } from "../../image/raster.ts";
import { spanOf } from "../formula/span.ts";
import type { Item } from "../glyphs/grids.ts";
import { DIGIT } from "../glyphs/vocabulary.ts";
import type { Region } from "./formula-regions.ts";
import { findRegions, withStacked } from "./formula-regions.ts";
import type { Source } from "./line-crop.ts";
import { INK_LEVEL, type Print } from "./print.ts";

/** In heights of a digit: the paper that is cut out with a formula, and how far around it lost limits may lie. */
const [MARGIN, LIMITS_REACH] = [0.3, 1.4];
/** A less confident reading is no better than the page network's. */
const LEAST_CONFIDENCE = 0.1;
/** What a reading must hold to explain the mark that it was cut out for. */
const EXPECTED = { bar: /\\frac/, operator: /\\(?:i+nt|oint|sum|prod|big[cv])/ };

/** The glyphs, with one item in place of those of each tall formula that could be read. */
export async function withTallFormulas(glyphs: readonly Glyph[], print: Print, source: Source, onFault: OnFault) {
  const digit = DIGIT * print.textHeight;
  async function readIn(picture: Raster, corner: Point, { box, axis, seed }: Region): Promise<Item | undefined> {
    const frame = pixelBox(grow(shiftBox(box, -corner[0], -corner[1]), MARGIN * digit), picture);
    const formula = await source.readPrint?.(crop(picture, frame), digit);
    if (!formula || formula.confidence < LEAST_CONFIDENCE || !EXPECTED[seed].test(formula.latex)) return undefined;
    if (formula.symbols.some(({ style }) => style === "handwritten")) return undefined;
    const scores = { objectness: 1, confidence: 1, classProbabilities: new Map() };
    const span = spanOf(formula, [corner[0] + frame[0], corner[1] + frame[1]]);
    return { label: "formula", style: "formula", path: [], box, axis, digit, ...scores, formula: span };
  }
  // The page network often takes small limits for handwriting, so that is lifted off only if it turns out to be some.
  async function read(region: Region): Promise<Item | undefined> {
    const around = pixelBox(grow(region.box, LIMITS_REACH * digit), source.page);
    const lifted = components(crop(print.inks.handwriting, around), 0, INK_LEVEL);
    const marks = lifted.map(({ box }) => shiftBox(box, around[0], around[1]));
    const box = unionOf([region.box, ...withStacked(region.row, marks, digit)]);
    const whole =
      lifted.length > 0 && (await readIn(withHandwriting(print, around), [around[0], around[1]], { ...region, box }));
    return whole || readIn(source.page, [0, 0], region);
  }
  const isExplained = ({ row: [seed] }: Region) =>
    source.explained?.some((box) => sharedArea(grow(box, 1), seed) > areaOf(seed) / 2);
  const regions = findRegions(glyphs, print.marks, digit, source.isChinese).filter((region) => !isExplained(region));
  const items = await containEach(regions, read, onFault);
  return [...glyphs.filter((glyph) => !items.some(({ box }) => contains(box, centreOf(glyph.box)))), ...items];
}

function withHandwriting({ inks }: Print, box: Box): Raster {
  const [print, writing] = [crop(inks.greyscale, box), crop(inks.handwriting, box)];
  return { ...print, data: print.data.map((level, at) => Math.max(0, level + writing.data[at] - 255)) };
}

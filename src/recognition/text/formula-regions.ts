// Finds, by their ink, the formulas that have a big operator or a wide fraction.
import type { Glyph } from "../../document/glyph.ts";
import type { Component } from "../../image/components.ts";
import {
  type Box,
  centreOf,
  contains,
  grow,
  heightOf,
  overlapX,
  overlapY,
  unionOf,
  widthOf,
} from "../../image/geometry.ts";
import { chainsOf } from "../glyphs/chains.ts";
import { isTallBracket } from "../glyphs/grids.ts";
import { HAN_LABEL } from "../glyphs/vocabulary.ts";
import { LONE_GLYPH } from "./fuse.ts";
import { REACH } from "./lines.ts";
import { proseAmong } from "./prose.ts";

// Lengths are in heights of a digit.
/** The page network reads a fraction well up to this width. */
const BAR = { leastWidth: 4, mostThickness: 0.25, mostSlope: 0.05 };
/** Taller than any bracket of a line of text, and wider than one. */
const OPERATOR = { leastHeight: 1.7, mostHeight: 5, leastWidth: 0.6, mostWidth: 3 };
/** The widest gap along a formula, between a sign and what stands over it, and between a symbol and its script. */
const GAP = { along: 1.1, stacked: 0.8, beside: 0.45 };
/** How far from its axis a formula's own line reaches, and all of it. */
const [ON_AXIS, FURTHEST] = [0.3, 2.8];
/** A line above or below that sticks out further than this is another line. */
const OVERHANG = 1.5;

export interface Region {
  box: Box;
  axis: number;
  /** What it was found by. */
  seed: "bar" | "operator";
  /** That mark, and the others on its axis. */
  row: Box[];
}

export function findRegions(
  glyphs: readonly Glyph[],
  marks: readonly Component[],
  digit: number,
  isChinese: boolean,
): Region[] {
  const seeds = marks.filter((mark) => isWideBar(mark, digit) || isOperator(mark.box, glyphs, digit));
  if (seeds.length === 0) return [];
  const present = glyphs.filter(({ objectness }) => objectness >= LONE_GLYPH);
  // Any character will do for a Chinese one that has not been read yet.
  const lines = chainsOf(
    present.map((glyph) => (glyph.label === HAN_LABEL ? { ...glyph, label: "字" } : glyph)),
    REACH,
  );
  const prose = lines.flatMap((line) => [...proseAmong(line, isChinese)]);
  const regions: Region[] = [];
  for (const seed of seeds.map(({ box }) => box).sort((a, b) => widthOf(b) - widthOf(a))) {
    if (regions.some(({ box }) => contains(box, centreOf(seed)))) continue;
    const axis = centreOf(seed)[1];
    const near = marks
      .map(({ box }) => box)
      .filter((box) => Math.max(axis - box[1], box[3] - axis) < FURTHEST * digit || box === seed);
    const row = rowThrough(seed, near, prose, digit);
    const extent = unionOf(row);
    const others = lines.filter((line) => isAnotherLine(line, extent, axis, digit)).flat();
    const beside = prose.filter((glyph) => overlapX(glyph.box, extent) <= 0);
    const box = unionOf(
      withStacked(
        row,
        near.filter((mark) => !isUnder(mark, [...others, ...beside])),
        digit,
      ),
    );
    const isBar = widthOf(seed) > heightOf(seed) * BAR.leastWidth;
    const holdsBothParts = Math.min(axis - box[1], box[3] - axis) > digit / 2 + heightOf(seed) / 2;
    const isAlone = !regions.some((other) => overlapX(other.box, box) > 0 && overlapY(other.box, box) > 0);
    if (isAlone && (holdsBothParts || !isBar)) regions.push({ box, axis, row, seed: isBar ? "bar" : "operator" });
  }
  return regions;
}

function isWideBar({ box, pixels }: Component, digit: number): boolean {
  const [width, thickest] = [widthOf(box), BAR.mostThickness * digit];
  return (
    width > BAR.leastWidth * digit &&
    pixels.length < thickest * width &&
    heightOf(box) < thickest + BAR.mostSlope * width
  );
}

function isOperator(box: Box, glyphs: readonly Glyph[], digit: number): boolean {
  const [width, height] = [widthOf(box) / digit, heightOf(box) / digit];
  const isKnown = (glyph: Glyph) =>
    glyph.objectness >= LONE_GLYPH &&
    contains(box, centreOf(glyph.box)) &&
    (glyph.label === HAN_LABEL ||
      glyph.path.includes("root") ||
      isTallBracket(glyph, "open") ||
      isTallBracket(glyph, "close"));
  const fits = height > OPERATOR.leastHeight && height < OPERATOR.mostHeight && width > OPERATOR.leastWidth;
  return fits && width < OPERATOR.mostWidth && !glyphs.some(isKnown);
}

const isUnder = (mark: Box, glyphs: readonly Glyph[]): boolean =>
  glyphs.some(({ box }) => contains(grow(box, 1), centreOf(mark)));

/** The marks on a seed's axis to either side of it, up to a gap or a word. */
function rowThrough(seed: Box, marks: Box[], prose: Glyph[], digit: number): Box[] {
  const axis = centreOf(seed)[1];
  const level = marks.filter(
    (box) => box !== seed && box[1] < axis + ON_AXIS * digit && box[3] > axis - ON_AXIS * digit,
  );
  const row = [seed];
  for (const side of [-1, 1]) {
    const outward = level.filter((box) => side * (box[0] - seed[0]) >= 0).sort((a, b) => side * (a[0] - b[0]));
    for (const box of outward) {
      if (overlapX(box, unionOf(row)) < -GAP.along * digit || isUnder(box, prose)) break;
      row.push(box);
    }
  }
  return row;
}

function isAnotherLine(line: Glyph[], formula: Box, axis: number, digit: number): boolean {
  const over = line.filter(({ box }) => overlapX(box, formula) > 0);
  const extent = unionOf(line.map(({ box }) => box));
  const sticksOut = Math.max(formula[0] - extent[0], extent[2] - formula[2]) > OVERHANG * digit;
  return sticksOut && over.length > 0 && over.every((glyph) => Math.abs(glyph.axis - axis) > GAP.stacked * digit);
}

/** A row with its numerators, denominators, limits and scripts. */
export function withStacked(row: Box[], marks: Box[], digit: number): Box[] {
  const [members, reach] = [new Set(row), grow(unionOf(row), GAP.beside * digit)];
  for (const member of members) {
    for (const box of marks) {
      const isNear = overlapX(box, member) > -GAP.beside * digit && overlapY(box, member) > -GAP.stacked * digit;
      if (isNear && box[0] < reach[2] && box[2] > reach[0]) members.add(box);
    }
  }
  return [...members];
}

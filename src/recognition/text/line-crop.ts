import { runsOf } from "../../base/lists.ts";
import { clamp, weightedMedian } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import { type Box, unionOf } from "../../image/geometry.ts";
import { type Raster, transpose } from "../../image/raster.ts";
import { warp } from "../../image/warp.ts";
import { gapBetween, xOf } from "../glyphs/glyph.ts";
import { HAN_LABEL } from "../glyphs/vocabulary.ts";
import { type Character, LINE_HEIGHT, LOW_LINE_HEIGHT, type Recogniser } from "../ocr/recognise.ts";
import type { PrintReader } from "./formulas.ts";

/** What lines are read from, and with. */
export interface Source {
  /** The grey sheet, with the handwriting lifted off. */
  page: Raster;
  isChinese: boolean;
  recognise: Recogniser;
  readPrint?: PrintReader;
  /** The boxes of all that a text layer accounts for. */
  explained?: Box[];
}

/** In heights of a digit: the line crop's height, its side margins, and how far along the line its middle is averaged. */
const [BAND, MARGIN, SMOOTHING] = [2.05, 0.5, 4];
/** In heights of a digit: with less than this between its margins, a line crop has nothing to read. */
const LEAST_CONTENT = 0.2;
/** In glyphs: a shorter formula is not worth leaving out. */
const LONG_FORMULA = 3;
/** A glyph with this probability of being Chinese is never left out, since only PP-OCR could name it. */
const MAYBE_CHINESE = 0.05;
/** A fainter glyph neither breaks a formula nor lengthens it. */
const LEAST_OBJECTNESS = 0.25;
/** In heights of a digit: a gap this wide may hold a character that the page network missed. */
const FORMULA_GAP = 1.2;

const digitOf = (glyphs: readonly Glyph[]): number =>
  weightedMedian(
    glyphs,
    ({ digit }) => digit,
    ({ objectness }) => objectness,
  );

/** The y of a line's middle at x. */
export function axisAt(glyphs: readonly Glyph[], x: number): number {
  let [total, weights] = [0, 0];
  for (const glyph of glyphs) {
    const distance = (xOf(glyph) - x) / (SMOOTHING * glyph.digit);
    const weight = glyph.objectness / (1 + distance * distance * distance * distance);
    total += weight * glyph.axis;
    weights += weight;
  }
  return total / weights;
}

/**
 * Cuts a line out of a grey page along its own curve, and has PP-OCR read it. The characters' x are the page's.
 * Among Chinese, formulas are left out: it reads them badly, and they take half of its time. Among English it needs
 * them, to tell where the words end.
 */
export async function readLineCrop(
  glyphs: readonly Glyph[],
  { page, isChinese, recognise }: Source,
): Promise<Character[]> {
  const [digit, extent] = [digitOf(glyphs), unionOf(glyphs.map(({ box }) => box))];
  // PP-OCR tells at most one character in 8 pixels. In a low line crop, that leaves English no room for its spaces.
  const height = isChinese ? LOW_LINE_HEIGHT : LINE_HEIGHT;
  const step = (BAND * digit) / height;
  const formulas = isChinese ? longFormulasIn(glyphs) : [];
  const [left, right] = [extent[0] - MARGIN * digit, extent[2] + MARGIN * digit];
  const columns = Array.from({ length: Math.ceil((right - left) / step) }, (_, column) => left + column * step).filter(
    (x) => !formulas.some((box) => x > box[0] && x < box[2]),
  );
  if (columns.length * step < (2 * MARGIN + LEAST_CONTENT) * digit) return [];
  const inPage = (x: number) => columns[clamp(Math.floor(x), 0, columns.length - 1)];
  // The warp is linear between the points that it maps along a row, so the line crop is made on its side.
  const middles = columns.map((x) => axisAt(glyphs, x));
  const onSide = warp(
    page,
    height,
    columns.length,
    ([y, x]) => [inPage(x), middles[Math.floor(x)] + (y - height / 2) * step],
    255,
  );
  return (await recognise(transpose(onSide))).map((character) => ({ ...character, x: inPage(character.x) }));
}

function longFormulasIn(glyphs: readonly Glyph[]): Box[] {
  const isFormula = ({ style, classProbabilities }: Glyph) =>
    style !== "prose" && (classProbabilities.get(HAN_LABEL) ?? 0) < MAYBE_CHINESE;
  const present = glyphs.filter(({ objectness }) => objectness > LEAST_OBJECTNESS);
  const runs = runsOf(
    present,
    (before, after) => isFormula(before) && isFormula(after) && gapBetween(before, after) < FORMULA_GAP,
  );
  // With no sign or script, the run may be a word in italics.
  const isPlainly = (run: Glyph[]) => run.some(({ label, path }) => path.length > 0 || /^[=+<>\\]/.test(label));
  return runs
    .filter((run) => run.length >= LONG_FORMULA && isPlainly(run))
    .map((run) => unionOf(run.map(({ box }) => box)));
}

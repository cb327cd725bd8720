import { containEach, type OnFault } from "../../base/contain.ts";
import { HAN } from "../../base/han.ts";
import { mean, sum } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import type { Span } from "../../document/spans.ts";
import { BLANK } from "../../document/spans.ts";
import { type Box, centreOf, unionOf } from "../../image/geometry.ts";
import { chainsOf } from "../glyphs/chains.ts";
import { gapBetween, xOf } from "../glyphs/glyph.ts";
import { confidencesOf, type Item, withGrids } from "../glyphs/grids.ts";
import { partedAtGutters } from "../glyphs/gutters.ts";
import { DIGIT, HAN_LABEL, OTHER_LABEL } from "../glyphs/vocabulary.ts";
import { decodeProse } from "./decode.ts";
import { readFormula } from "./formulas.ts";
import { fuse, LONE_GLYPH } from "./fuse.ts";
import { shippedLanguageModel } from "./language-model.ts";
import { axisAt, readLineCrop, type Source } from "./line-crop.ts";
import { formulasAmong, spell } from "./spell.ts";
import { lettersOf, type Token } from "./token.ts";

/** A run of print with no wide gap in it. Boxes are in the sheet's pixels. */
export interface ReadLine {
  spans: Span[];
  /** Around all its glyphs. */
  box: Box;
  /** One text height high, about the line's middle: what to compare when lining text up. */
  band: Box;
  confidence: number;
  printEvidence: number;
  /** Whether all of it comes from a text layer that was checked against the pixels. */
  isExact: boolean;
  /** The share of it that a text layer sets in bold, and whether its first character is. */
  bold?: { share: number; isFirst: boolean };
  /** Its blanks and empty brackets. */
  slots: Box[];
  /** What it was read from, if it is worth a second reading. */
  glyphs?: Glyph[];
}

/** In heights of a digit: a larger step is to another line, and a wider gap to another cell. */
export const REACH = { step: 0.6, gap: 2 };
/** In heights of a digit: the most room that a paper leaves between brackets for an answer. */
const MAX_BRACKETS = 8;
/** The expected number of wrong glyphs from which a line is worth a second reading. */
const LEAST_DOUBT = 0.35;
/** Objectness times confidence: above it, a glyph is not worth PP-OCR's time. */
const SURE_GLYPH = 0.8;
/** Text is Chinese if this share of its glyphs are Chinese, with this objectness. Fewer or fainter may be blots. */
const CHINESE = { share: 0.1, objectness: 0.7 };
/** In heights of a digit: halves that are further apart along the line belong to different fractions. */
const HALVES_APART = 0.8;
/** The print evidence of a certain glyph. It falls evenly through 0, at even odds, to as much against. */
const FULL_EVIDENCE = 2;
const LATIN_WORD = /[a-z]{4}/;

export function isChinese(glyphs: readonly Glyph[]): boolean {
  const chinese = glyphs.filter(
    ({ label, objectness }) => (label === HAN_LABEL || HAN.test(label)) && objectness > CHINESE.objectness,
  );
  return chinese.length > CHINESE.share * glyphs.length;
}

/** Reads printed glyphs as lines. */
export async function readLines(glyphs: readonly Glyph[], source: Source, onFault: OnFault): Promise<ReadLine[]> {
  const isBrackets = (before: Item, after: Item) =>
    before.label === "(" && after.label === ")" && gapBetween(before, after) < MAX_BRACKETS;
  const chains = partedAtGutters(chainsOf(withGrids(withWholeFractions(glyphs)), REACH, isBrackets)).filter((chain) =>
    chain.some(({ objectness }) => objectness >= LONE_GLYPH),
  );
  const read = async (chain: Item[]) => {
    const tokens = await readChain(chain, source);
    return tokens.length > 0 ? lineOf(tokens, chain, source) : undefined;
  };
  return containEach(chains, read, onFault);
}

/** A faint glyph is believed if it is the only numerator or denominator that a sure one can have. */
function withWholeFractions(glyphs: readonly Glyph[]): Glyph[] {
  const halfOf = ({ path }: Glyph) => path.find((step) => step === "numerator" || step === "denominator");
  const halves = glyphs.filter(halfOf);
  return glyphs.map((glyph) => {
    if (!halfOf(glyph) || glyph.objectness >= LONE_GLYPH) return glyph;
    const sure = halves.filter(
      (other) =>
        other.objectness >= LONE_GLYPH &&
        Math.abs(other.axis - glyph.axis) < glyph.digit &&
        Math.abs(xOf(other) - xOf(glyph)) < HALVES_APART * glyph.digit,
    );
    return sure.length > 0 && sure.every((other) => halfOf(other) !== halfOf(glyph))
      ? { ...glyph, objectness: LONE_GLYPH }
      : glyph;
  });
}

async function readChain(chain: Item[], source: Source): Promise<Token[]> {
  const withRows = async (item: Item): Promise<Item> => {
    if (!item.grid) return item;
    const rows = await Promise.all(item.grid.rows.map((row) => readChain(row, source)));
    return { ...item, grid: { ...item.grid, rows: rows.filter((row) => row.length > 0) } };
  };
  const isWorthReading = chain.some(
    (item) =>
      item.label !== BLANK && !item.grid && !item.formula && !item.setting && !(source.isChinese && isSure(item)),
  );
  const [items, characters] = await Promise.all([
    Promise.all(chain.map(withRows)),
    isWorthReading ? readLineCrop(chain, source) : [],
  ]);
  const hasWords = LATIN_WORD.test(
    chain.map(({ label, style }) => (style === "prose" && label.length === 1 ? label : " ")).join(""),
  );
  // A grid whose glyphs were all too faint to keep is no grid.
  const filled = items.filter(({ grid }) => !grid || grid.rows.length > 0);
  const tokens = fuse(filled, characters, hasWords || !source.isChinese);
  return decodeProse(tokens, HAN.test(lettersOf(tokens)), shippedLanguageModel);
}

/** PP-OCR has nothing to add to such a glyph. */
const isSure = ({ label, objectness, confidence }: Glyph): boolean =>
  ![HAN_LABEL, OTHER_LABEL].includes(label) && objectness * confidence > SURE_GLYPH;

/** A blurred Chinese character is still print, but a shape that fits no label is more likely a pen's. */
function printProbabilities(token: Token): number[] {
  return HAN.test(token.label) ? [token.objectness] : confidencesOf(token);
}

const evidenceOf = (probability: number): number => 2 * FULL_EVIDENCE * probability - FULL_EVIDENCE;

async function lineOf(tokens: Token[], chain: Item[], source: Source): Promise<ReadLine> {
  const box = unionOf(tokens.map((token) => token.box));
  const [y, half] = [axisAt(tokens, centreOf(box)[0]), mean(tokens.map(({ digit }) => digit)) / DIGIT / 2];
  const { page, readPrint } = source;
  const formulas = formulasAmong(tokens, source.isChinese);
  const readings = await Promise.all(formulas.map((formula) => readFormula(formula, tokens, page, readPrint)));
  const confidences = tokens.flatMap(confidencesOf);
  return {
    spans: spell(tokens, source.isChinese, new Map(formulas.map((formula, at) => [formula, readings[at]]))),
    box,
    band: [box[0], y - half, box[2], y + half],
    confidence: mean(confidences),
    isExact: tokens.every(({ setting, label }) => setting || label === BLANK),
    bold: tokens[0].setting && {
      share: mean(tokens.map(({ setting }) => Number(!!setting?.isBold))),
      isFirst: tokens[0].setting.isBold,
    },
    printEvidence: sum(tokens.flatMap(printProbabilities).map(evidenceOf)),
    glyphs:
      sum(confidences.map((confidence) => 1 - confidence)) > LEAST_DOUBT &&
      chain.every(({ grid, formula, setting }) => !grid && !formula && !setting)
        ? chain
        : undefined,
    slots: tokens.flatMap((token, at) => {
      const next = tokens.at(at + 1);
      if (token.label === "(" && (!next || next.label === ")")) return [unionOf([token.box, (next ?? token).box])];
      return token.label === BLANK ? [token.box] : [];
    }),
  };
}

// Matrices and cases: the rows that stand between tall brackets, or after one.

import { runsOf } from "../../base/lists.ts";
import { maxBy, mean, sum } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import type { Mark, Span } from "../../document/spans.ts";
import { symbolsIn } from "../../document/spans.ts";
import { centreOf, heightOf, overlapY, unionOf } from "../../image/geometry.ts";
import type { LayerCharacter } from "../../input/pdf/characters.ts";
import { attach, GRIDS, joinTrees } from "../../latex/tree.ts";
import { writeLatex } from "../../latex/write.ts";
import { chainsOf } from "./chains.ts";
import { type PlacedTree, treeOf } from "./formula.ts";
import { fromLeft, xOf } from "./glyph.ts";
import { TALL } from "./vocabulary.ts";

/** A glyph, or a whole matrix, set of cases or tall formula that stands in a line as one. */
export interface Item extends Glyph {
  grid?: { bracket: string; open: Glyph; close?: Glyph; rows: Glyph[][] };
  /** As the formula recogniser has read it. */
  formula?: Span;
  /** How a PDF sets it, if it comes from a text layer. Such a glyph is certain. */
  setting?: Pick<LayerCharacter, "advance" | "size" | "followsSpace"> & { isBold: boolean; mark?: Mark };
}

const KINDS = Object.entries(GRIDS).map(([open, { close }]) => ({ open, close }));
/** In heights of a digit: the widest gap inside a row, and the least height of two rows. */
const [ROW_GAP, TWO_ROWS] = [4, 2.3];
/** The probability, over all kinds of bracket, from which a tall glyph is tried as one. */
const LIKE_BRACKET = 0.3;
/** A fainter glyph could make a row of its own out of a speck. */
const LEAST_OBJECTNESS = 0.3;
/** In heights of a digit: how far above or below its bracket a row's glyph may be centred. */
const OVERHANG = 0.3;
/** The share of the opening bracket's height from which a glyph is too tall to be in one row. */
const AS_TALL = 0.6;
/** Only its axis parts a row from the next, since its columns may stand far apart. */
const ROW_REACH = { step: 0.7, gap: Infinity };
/** A fraction's halves share an axis but may be long, so distance along the row counts so many times less. */
const ALONG_DISCOUNT = 3;
/** In heights of a digit: how near a middle row is to the bracket's middle and edge, and the gap that ends it. */
const MIDDLE_ROW = { offAxis: 0.45, indent: 1.5, gap: 1.6 };

/** More letters of prose than this, and a greater share of all, are no grid. */
const PROSE = { count: 12, share: 0.55 };

const plain = (glyph: Glyph): Glyph => ({ ...glyph, label: glyph.label.replace(TALL, "") });

const probabilityOf = (glyph: Glyph, bracket?: string): number =>
  (glyph.classProbabilities.get(TALL + bracket) ?? 0) + (glyph.classProbabilities.get(`${bracket}`) ?? 0);

export function isTallBracket(glyph: Glyph, side: "open" | "close"): boolean {
  const isTall = glyph.label.startsWith(TALL) || heightOf(glyph.box) > TWO_ROWS * glyph.digit;
  return isTall && sum(KINDS.map((kind) => probabilityOf(glyph, kind[side]))) > LIKE_BRACKET;
}

/** Gathers the glyphs of each grid into one item. A tall bracket that holds no rows becomes a plain one. */
export function withGrids(glyphs: readonly Glyph[]): Item[] {
  const free = new Set(glyphs);
  const grids: Item[] = [];
  for (const open of fromLeft(glyphs.filter((glyph) => isTallBracket(glyph, "open")))) {
    const grid = free.has(open) ? gridFrom(open, [...free]) : undefined;
    if (!grid) continue;
    const members = [open, ...grid.rows.flat(), ...(grid.close ? [grid.close] : [])];
    for (const glyph of free) if (members.some(({ box }) => box === glyph.box)) free.delete(glyph);
    const box = unionOf(members.map((member) => member.box));
    const rows = grid.rows.map((row) => row.map(plain));
    grids.push({
      ...open,
      label: "grid",
      objectness: mean(members.map(({ objectness }) => objectness)),
      style: "formula",
      path: [],
      box,
      axis: centreOf(open.box)[1],
      grid: { ...grid, rows },
    });
  }
  return [...[...free].map(plain), ...grids];
}

function gridFrom(open: Glyph, glyphs: Glyph[]): Item["grid"] {
  const margin = OVERHANG * open.digit;
  const level = fromLeft(glyphs).filter(({ box }) => {
    const [x, y] = centreOf(box);
    return x > open.box[2] && y > open.box[1] - margin && y < open.box[3] + margin;
  });
  const isAsTall = ({ box }: Glyph) => overlapY(box, open.box) > AS_TALL * heightOf(open.box);
  const beside = level.filter((glyph) => !isAsTall(glyph));
  const end = rightEndOfRows(open, beside);
  const next = level.find(isAsTall);
  const close = next && isTallBracket(next, "close") && next.box[0] < end + ROW_GAP * open.digit ? next : undefined;
  const inside = beside.filter(
    (glyph) =>
      xOf(glyph) < (close ? close.box[0] : Math.min(end, next?.box[0] ?? end)) && glyph.objectness > LEAST_OBJECTNESS,
  );
  const entries = open.label.startsWith(TALL) ? withoutLoneHalves(inside) : inside;
  const rows = chainsOf(entries, ROW_REACH).sort((a, b) => a[0].axis - b[0].axis);
  const kind = maxBy(
    KINDS,
    (one) => probabilityOf(open, one.open) + (close ? probabilityOf(close, one.close) - Number(!one.close) : 0),
  );
  // A bracket around a fraction is as tall, but what it holds has one axis, give or take a stray glyph.
  const isGrid = rows.length > 1 && (open.label.startsWith(TALL) || rows.every((row) => row.length > 1));
  // A frame or a margin's rule passes for a bracket too, but it holds sentences.
  const words = entries.filter(({ style, label }) => style === "prose" && /^\p{L}/u.test(label)).length;
  const isText = words > PROSE.count && words > PROSE.share * entries.length;
  return kind && isGrid && !isText ? { bracket: kind.open, open, close, rows } : undefined;
}

/** Close rows look like fractions. A numerator with no denominator, or the other way round, is a row's own glyph. */
function withoutLoneHalves(glyphs: Glyph[]): Glyph[] {
  const halves = glyphs.filter(({ path }) => path[0] === "numerator" || path[0] === "denominator");
  const isPaired = (glyph: Glyph) =>
    halves.some(
      (other) =>
        other.path[0] !== glyph.path[0] &&
        Math.hypot(other.axis - glyph.axis, (xOf(other) - xOf(glyph)) / ALONG_DISCOUNT) < glyph.digit,
    );
  return glyphs.map((glyph) =>
    halves.includes(glyph) && !isPaired(glyph)
      ? { ...glyph, path: glyph.path.slice(1), axis: centreOf(glyph.box)[1] }
      : glyph,
  );
}

/** Where the longest row ends. A middle row runs on into the line around the grid, and ends at a gap. */
function rightEndOfRows(open: Glyph, beside: Item[]): number {
  const middle = centreOf(open.box)[1];
  let [right, hasMiddleRow] = [open.box[2], false];
  for (const glyph of beside) {
    const isOnLine = Math.abs(glyph.axis - middle) < MIDDLE_ROW.offAxis * glyph.digit;
    const gap = (glyph.box[0] - right) / glyph.digit;
    // A text layer says of letters alone whether they are prose.
    const isProse = glyph.style === "prose" && (!glyph.setting || /^\p{L}/u.test(glyph.label));
    const endsMiddleRow = isProse || (hasMiddleRow && gap > MIDDLE_ROW.gap);
    if (gap > ROW_GAP || (isOnLine && gap > 0 && endsMiddleRow)) break;
    hasMiddleRow ||= isOnLine && glyph.box[0] - open.box[2] < MIDDLE_ROW.indent * glyph.digit;
    if (!isOnLine || hasMiddleRow) right = Math.max(right, glyph.box[2]);
  }
  return right;
}

/** The runs of plain glyphs in a formula, and its grids, as trees from left to right. */
function treesOf(items: readonly Item[]): PlacedTree[] {
  return runsOf(items, (before, after) => !before.grid && !after.grid).flatMap((stretch) => {
    const { grid } = stretch[0];
    if (!grid) return [treeOf(stretch)];
    const bracket = (label: string, { box }: Glyph): PlacedTree => ({ labels: [label], edges: [], boxes: [box] });
    const [open, rows] = [bracket(grid.bracket, grid.open), graphOf(grid.rows)];
    const filled = { ...attach(open, 0, "inside", rows), boxes: [...open.boxes, ...rows.boxes] };
    const { close } = GRIDS[grid.bracket];
    return close ? [filled, bracket(close, grid.close ?? grid.open)] : [filled];
  });
}

export function latexOf(items: readonly Item[]): string {
  if (items.length === 0) return "";
  const tree = graphOf([items]);
  return writeLatex(tree, tree.boxes);
}

/** Lines of a formula as one tree. They follow one another by `line_start`, and so do the rows inside a grid's bracket. */
export function graphOf(lines: readonly (readonly Item[])[]): PlacedTree {
  const joined = (relation: "right" | "line_start") => (first: PlacedTree, second: PlacedTree) => ({
    ...joinTrees(first, second, relation),
    boxes: [...first.boxes, ...second.boxes],
  });
  return lines.map((line) => treesOf(line).reduce(joined("right"))).reduce(joined("line_start"));
}

/** The probability that each glyph of an item is there and right. */
export function confidencesOf({ grid, formula, objectness, confidence }: Item): number[] {
  if (formula) return symbolsIn([formula]).map(({ probability }) => probability);
  return grid ? grid.rows.flat().flatMap(confidencesOf) : [Math.sqrt(objectness) * confidence];
}

export const meanConfidence = (items: readonly Item[]): number => mean(items.flatMap(confidencesOf));

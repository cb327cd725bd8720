// Builds a formula's symbol tree from its glyphs' paths.

import { runsOf } from "../../base/lists.ts";
import { maxBy } from "../../base/stats.ts";
import type { Glyph, Step } from "../../document/glyph.ts";
import { type Box, centreOf, overlapX, unionOf, widthOf } from "../../image/geometry.ts";
import { type Edge, FRACTION_BAR, type Relation, ROOT_SIGN, type SymbolTree } from "../../latex/tree.ts";
import { ACCENT_MARKS } from "../../latex/write.ts";
import { fromLeft, gapBetween } from "./glyph.ts";

/** A tree with a box for each symbol. Those of bars, root signs and accents are worked out from what they hold. */
export interface PlacedTree extends SymbolTree {
  boxes: Box[];
}

/** Stands for the half of a fraction that could not be read. */
const MISSING = "\\square";

/** Steps of one construct, whose glyphs mingle from left to right. */
const CONSTRUCTS: Partial<Record<Step, Step>> = { denominator: "numerator", index: "root", sub: "sup", below: "above" };
/** In heights of a digit: a gap that parts two constructs of one kind. */
const APART: Partial<Record<Step, number>> = { numerator: 0.45, root: 0.75, above: 1 };
/** In heights of a digit: how far the signs that have no glyph are taken to stand out from what they hold. */
const OUTSET = { bar: 0.2, rootLeft: 0.7, rootTop: 0.3, accent: 0.4 };
/** The share of a dash's width over which a fraction's part must lie. Less may be a minus sign beside the fraction. */
const OVER_BAR = 0.3;
/** In heights of a digit: halves whose middles are further apart are not one whole fraction. */
const OFF_CENTRE = 0.2;
/** In heights of a digit: dots that are less far below the axis are centred, and not on the baseline. */
const CENTRED_DOTS = 0.2;
/** In letters: that of arcsin. */
const LONGEST_NAME = 6;
/** A command, or a character that LaTeX takes as it is. */
const LATEX_TOKEN = /^(?:\\[a-zA-Z{}%]+|[\w+\-=<>()[\]|/.,:;!?])$/;
const SPELT_OUT: [RegExp, (letters: string) => string][] = [
  [/^(?:arc)?(?:sin|cos|tan)|^(?:cot|sec|log|lim|max|min|exp|det|ln|lg)/, (name) => `\\${name}`],
  [/^\/\//, () => "\\parallel"],
];

export function treeOf(glyphs: readonly Glyph[]): PlacedTree {
  const tree: PlacedTree = { labels: [], edges: [], boxes: [] };
  const add = (label: string, box: Box): number => {
    tree.boxes.push(box);
    return tree.labels.push(label) - 1;
  };

  /** Hangs a row from `parent`, unless it is empty or the parent has such a child already. */
  function hang(parent: number, relation: Relation, part: Glyph[], depth: number): void {
    if (part.length === 0 || tree.edges.some((edge) => edge[0] === parent && edge[2] === relation)) return;
    tree.edges.push([parent, addRow(part, depth), relation]);
  }

  function addConstruct(step: Step, group: Glyph[], depth: number): number {
    const taking = (wanted: Step) => group.filter(({ path }) => path[depth] === wanted);
    const [left, top, right, bottom] = unionOf(group.map(({ box }) => box));
    const { digit } = group[0];
    if (step === "numerator") {
      const halves = [taking("numerator"), taking("denominator")];
      const gap = OUTSET.bar * digit;
      const y = halves[0].length > 0 ? unionOf(halves[0].map(({ box }) => box))[3] + gap : top - gap;
      const bar = add(FRACTION_BAR, [left, y - 1, right, y + 1]);
      for (const [half, relation] of (["over", "under"] as const).entries()) {
        if (halves[half].length > 0) hang(bar, relation, halves[half], depth + 1);
        else tree.edges.push([bar, add(MISSING, tree.boxes[bar]), relation]);
      }
      return bar;
    }
    if (step === "root") {
      const sign = add(ROOT_SIGN, [left - OUTSET.rootLeft * digit, top - OUTSET.rootTop * digit, right, bottom]);
      hang(sign, "over", taking("index"), depth + 1);
      hang(sign, "inside", taking("root"), depth + 1);
      return sign;
    }
    const mark = add(ACCENT_MARKS[step as keyof typeof ACCENT_MARKS], [left, top - OUTSET.accent * digit, right, top]);
    hang(mark, "under", group, depth + 1);
    return mark;
  }

  /** Adds glyphs whose paths agree up to `depth`, and returns the first of their row. */
  function addRow(part: readonly Glyph[], depth: number): number {
    const isLimit = (glyph: Glyph) => constructOf(glyph, depth) === "above";
    const onLine = part.filter((glyph) => !isLimit(glyph) && !isBar(glyph, part, depth));
    const row: number[] = [];
    for (const group of groupsOf(onLine.length > 0 ? onLine : part, depth)) {
      const step = constructOf(group[0], depth);
      const base = row.at(-1);
      if (step === "sup" && base !== undefined) {
        for (const script of ["sub", "sup"] as const)
          hang(
            base,
            script,
            group.filter(({ path }) => path[depth] === script),
            depth + 1,
          );
      } else if (step === undefined || step === "sup" || step === "above") {
        for (const { label, box } of withNames(group)) row.push(add(label, box));
      } else row.push(addConstruct(step, group, depth));
    }
    for (const limits of onLine.length > 0 ? groupsOf(part.filter(isLimit), depth) : []) {
      const extent = unionOf(limits.map(({ box }) => box));
      const base = maxBy(row, (symbol) => overlapX(tree.boxes[symbol], extent)) as number;
      hang(
        base,
        "sub",
        limits.filter(({ path }) => path[depth] === "below"),
        depth + 1,
      );
      hang(
        base,
        "sup",
        limits.filter(({ path }) => path[depth] === "above"),
        depth + 1,
      );
    }
    tree.edges.push(...row.slice(1).map((symbol, at): Edge => [row[at], symbol, "right"]));
    return row[0];
  }

  if (glyphs.length > 0) addRow(glyphs, 0);
  return tree;
}

/** Whether a minus sign is really a fraction's bar: it stands between its parts. */
function isBar({ label, path, box }: Glyph, others: readonly Glyph[], depth: number): boolean {
  if (label !== "-" || path.length > depth) return false;
  const steps = others
    .filter((other) => overlapX(other.box, box) > OVER_BAR * widthOf(box))
    .map((other) => other.path[depth]);
  return steps.includes("numerator") || steps.includes("denominator");
}

function constructOf({ path }: Glyph, depth: number): Step | undefined {
  return CONSTRUCTS[path[depth]] ?? path[depth];
}

/** From left to right: each construct's glyphs, and the runs of plain glyphs between them. */
function groupsOf(glyphs: readonly Glyph[], depth: number): Glyph[][] {
  const runs = runsOf(fromLeft(glyphs), (before, after) => constructOf(before, depth) === constructOf(after, depth));
  return runs.flatMap((run) => splitRun(run, depth));
}

/** Two fractions, roots or arrows with no sign between them show only by their gap, or by what they hold. */
function splitRun(run: Glyph[], depth: number): Glyph[][] {
  const step = constructOf(run[0], depth);
  const at = run.findIndex((glyph, i) => {
    if (i === 0 || step === undefined) return false;
    const [before, after] = [run.slice(0, i), run.slice(i)];
    if (step === "vec") return glyph.path.length === depth + 1 && /^[a-z]$/.test(glyph.label);
    const gap = Math.min(...before.map((other) => gapBetween(other, glyph)));
    return (
      gap > (APART[step] ?? Infinity) &&
      (step !== "numerator" || (isFraction(before, depth) && isFraction(after, depth))) &&
      (step !== "root" || isOperand(run[i - 1], glyph))
    );
  });
  return at < 0 ? [run] : [run.slice(0, at), ...splitRun(run.slice(at), depth)];
}

/** Whether glyphs are a numerator that is centred over a denominator. */
function isFraction(glyphs: Glyph[], depth: number): boolean {
  const [over, under] = ["numerator", "denominator"].map((step) => glyphs.filter(({ path }) => path[depth] === step));
  const middleOf = (half: Glyph[]) => centreOf(unionOf(half.map(({ box }) => box)))[0];
  return (
    over.length > 0 && under.length > 0 && Math.abs(middleOf(over) - middleOf(under)) < OFF_CENTRE * glyphs[0].digit
  );
}

const isOperand = (...glyphs: Glyph[]): boolean => glyphs.every(({ label }) => /^\w$/.test(label));

/** Plain glyphs as symbols. The letters of a function's name become one. */
function withNames(glyphs: Glyph[]): { label: string; box: Box }[] {
  const symbols: { label: string; box: Box }[] = [];
  for (let at = 0; at < glyphs.length; ) {
    const ahead = glyphs
      .slice(at, at + LONGEST_NAME)
      .map(({ label }) => (label.length === 1 ? label : " "))
      .join("");
    const [name] = SPELT_OUT.flatMap(([pattern, spell]) =>
      [...(ahead.match(pattern) ?? [])].map((letters) => ({ letters, label: spell(letters) })),
    );
    const own = glyphs.slice(at, at + (name?.letters.length ?? 1));
    symbols.push({ label: name?.label ?? tokenOf(own[0]), box: unionOf(own.map(({ box }) => box)) });
    at += own.length;
  }
  return symbols;
}

function tokenOf({ label, style, box, axis, digit, path }: Glyph): string {
  if (style === "bold" && /^[A-Za-z]$/.test(label)) return `\\${label < "a" ? "mathbf" : "boldsymbol"}{${label}}`;
  if (label === "\\ast") return "*";
  if (label === "\\ldots" && path.length === 0 && centreOf(box)[1] < axis + CENTRED_DOTS * digit) return "\\cdots";
  if (LATEX_TOKEN.test(label) && label !== "_") return label;
  return /^[\p{L}\p{N}]$/u.test(label) ? `\\text{${label}}` : MISSING;
}

import { type Box, heightOf, widthOf } from "../../image/geometry.ts";
import { type Formula, fitInto, type Glyph, select, strokesOf } from "../../ink/formula.ts";
import { boundsOf, mapPoints } from "../../ink/strokes.ts";
import {
  type Children,
  childrenOf,
  FRACTION_BAR,
  ROOT_SIGN,
  rootOf,
  rowFrom,
  type SymbolTree,
} from "../../latex/tree.ts";
import type { Random } from "../../random.ts";
import type { Donor, GlyphPool } from "./glyph-pool.ts";

const SMALL_LETTER = -0.2;
/** Where symbols stand, as top and bottom about the middle of the line, in heights of a digit. */
const EXTENTS: [labels: string, top: number, bottom: number][] = [
  ["a c e m n o r s u v w x z \\alpha \\pi \\sigma \\infty \\cos", SMALL_LETTER, 0.48],
  ["g p q y \\gamma \\mu", SMALL_LETTER, 0.95],
  ["f j \\beta \\phi \\log", -0.55, 0.9],
  ["i t \\sin", -0.42, 0.5],
  ["( ) [ ] \\{ \\} | /", -0.68, 0.68],
  ["+ < > \\in", -0.3, 0.38],
  ["\\times", -0.22, 0.34],
  ["\\div \\pm \\leq \\geq \\neq", -0.42, 0.48],
  ["= \\rightarrow", -0.14, 0.22],
  ["\\sum", -0.8, 0.8],
  ["\\int", -1.1, 1.1],
  [",", 0.35, 0.75],
  [".", 0.4, 0.49],
  ["\\prime", -0.75, -0.3],
];
const EXTENT_OF = new Map(
  EXTENTS.flatMap(([labels, top, bottom]) => labels.split(" ").map((label) => [label, [top, bottom]] as const)),
);
const OPERATORS = new Set("+ - = < > \\times \\div \\pm \\leq \\geq \\neq \\rightarrow \\in".split(" "));

/** A glyph with its index in the tree. */
type Placed = Glyph & { symbol: number };

const boxOf = (glyphs: Placed[]) => boundsOf(strokesOf(glyphs));
const moved = (glyphs: Placed[], dx: number, dy: number): Placed[] =>
  glyphs.map((glyph) => ({ ...glyph, strokes: mapPoints(glyph.strokes, (x, y) => [x + dx, y + dy]) }));

/** Writes a formula that nobody wrote, by pasting real symbols into a rough layout. */
export function paste(tree: SymbolTree, pool: GlyphPool, random: Random): Formula {
  const placed = new Layout(tree, pool, random).lines(rootOf(tree));
  const glyphs = placed.toSorted((a, b) => a.symbol - b.symbol);
  return select(
    { glyphs, edges: tree.edges },
    placed.map(({ symbol }) => symbol),
  );
}

/** Each method returns glyphs in writing order, starting at x = 0, with the middle of the line at y = 0. */
class Layout {
  readonly #children: Children[];
  readonly #hand = new Map<string, Donor>();
  readonly #gap: number;
  readonly #scriptSize: number;
  readonly #untidiness: number;
  /** Some people write their small letters as tall as their digits. */
  readonly #smallLetterTop: number;

  constructor(
    private readonly tree: SymbolTree,
    private readonly pool: GlyphPool,
    private readonly random: Random,
  ) {
    this.#children = childrenOf(tree);
    this.#gap = random.between(0.04, 0.42);
    this.#untidiness = random.between(0.8, 2);
    this.#smallLetterTop = random.between(-0.5, -0.08);
    this.#scriptSize = random.between(0.45, 0.85);
  }

  lines(first: number): Placed[] {
    const line = this.#row(first, 100);
    const next = this.#children[first].line_start;
    if (next === undefined) return line;
    const rest = this.lines(next);
    const drop = boxOf(line)[3] - boxOf(rest)[1] + this.random.between(25, 110);
    return [...line, ...moved(rest, this.random.normal(50), drop)];
  }

  #row(first: number | undefined, size: number): Placed[] {
    const row: Placed[] = [];
    let [x, y] = [0, 0];
    const symbols = rowFrom(this.#children, first);
    const pieces = symbols.map((symbol) => this.#withScripts(symbol, size));
    for (const [open, close] of this.#bracketPairs(symbols)) {
      const reach = (0.5 * heightOf(boxOf(pieces.slice(open + 1, close).flat()))) / size;
      for (const end of reach > 0.9 ? [open, close] : [])
        pieces[end] = this.#withScripts(symbols[end], size, reach / 0.68);
    }
    for (const [i, symbol] of symbols.entries()) {
      const space = () => size * this.#gap * this.random.factor(0.35);
      const isOperator = OPERATORS.has(this.tree.labels[symbol]);
      const glyphs = pieces[i];
      const [left, , right] = boxOf(glyphs);
      if (row.length > 0) x += space() * (isOperator ? 1.5 : 1);
      y += this.random.normal(0.045 * this.#untidiness * size);
      row.push(...moved(glyphs, x - left, y));
      x += right - left + (isOperator ? space() / 2 : 0);
    }
    return row;
  }

  #bracketPairs(symbols: number[]): [open: number, close: number][] {
    const opened: number[] = [];
    return symbols.flatMap((symbol, i) => {
      if (["(", "[", "\\{"].includes(this.tree.labels[symbol])) opened.push(i);
      const open = [")", "]", "\\}"].includes(this.tree.labels[symbol]) ? opened.pop() : undefined;
      return open === undefined ? [] : [[open, i]];
    });
  }

  #withScripts(symbol: number, size: number, growth = 1): Placed[] {
    const { over, under, sub, sup } = this.#children[symbol];
    const label = this.tree.labels[symbol];
    const small = size * Math.min(0.85, this.#scriptSize * (size < 80 ? 1.25 : 1));
    const isFraction = label === FRACTION_BAR && (over ?? under) !== undefined;
    const base = isFraction
      ? this.#fraction(symbol, size)
      : label === ROOT_SIGN
        ? this.#root(symbol, size)
        : [this.#plain(symbol, size * growth ** this.random.between(0.6, 1))];
    const box = boxOf(base);
    if (!isFraction && label !== ROOT_SIGN) {
      base.push(...this.#stack(box, this.#row(over, small), this.#row(under, small), size * 0.8));
    }
    const script = (first: number | undefined, middle: number) =>
      moved(
        this.#row(first, small),
        box[2] + size * this.random.between(-0.03, 0.22),
        middle + this.random.normal(0.1 * size),
      );
    const [below, above] = [
      script(sub, Math.min(box[3], Math.max(0.6 * size, box[3] - 0.3 * size)) + 0.05 * size),
      script(sup, box[1] - 0.12 * size),
    ];
    // A tall script, such as a fraction, is pushed clear of the middle of the line.
    return [
      ...base,
      ...moved(below, 0, Math.max(0, 0.1 * size - boxOf(below)[1])),
      ...moved(above, 0, Math.min(0, -boxOf(above)[3])),
    ];
  }

  #plain(symbol: number, size: number): Placed {
    const label = this.tree.labels[symbol];
    const donor = this.#donor(label);
    const scale = size * this.random.factor(0.11 * this.#untidiness);
    const flat = (width: number, middle: number): Box => {
      const own = boundsOf(donor.strokes);
      const half = Math.min(0.1 * scale, (width * heightOf(own)) / (widthOf(own) || 1) / 2);
      return [0, middle - half, width, middle + half];
    };
    if (label === FRACTION_BAR)
      return { ...fitInto(donor, flat(0.6 * scale * this.random.factor(0.2), 0.05 * size)), symbol };
    if (label === "\\ldots")
      return { ...fitInto(donor, flat(1.2 * scale, this.random.between(0, 0.5) * size)), symbol };
    const [usualTop, bottom] = EXTENT_OF.get(label) ?? [-0.5, 0.5];
    const top = usualTop === SMALL_LETTER ? this.#smallLetterTop : usualTop;
    const width = (bottom - top) * scale * Math.min(donor.aspect, label === "." ? 1.5 : 4);
    return { ...fitInto(donor, [0, top * scale, width, bottom * scale]), symbol };
  }

  #fraction(symbol: number, size: number): Placed[] {
    const partSize = size * this.random.between(0.7, 1);
    const [above, below] = [
      this.#row(this.#children[symbol].over, partSize),
      this.#row(this.#children[symbol].under, partSize),
    ];
    const width = Math.max(widthOf(boxOf(above)), widthOf(boxOf(below))) + size * this.random.between(0, 0.7);
    const box: Box = [0, 0, width, size * this.random.between(0.03, 0.14)];
    const bar = { ...fitInto(this.pool.pick(FRACTION_BAR, this.random, 9), box), symbol };
    const parts = this.#stack(box, above, below, size);
    return parts.toSpliced(this.random.chance(0.8) ? above.length : 0, 0, bar);
  }

  /** Centres one row above a box and another below it. */
  #stack(box: Box, above: Placed[], below: Placed[], size: number): Placed[] {
    const gap = () => size * this.random.between(0.1, 0.42);
    const across = (row: Placed[]) =>
      box[0] + (widthOf(box) - widthOf(boxOf(row))) / 2 + this.random.normal(0.12 * size);
    return [
      ...moved(above, across(above), box[1] - gap() - boxOf(above)[3]),
      ...moved(below, across(below), box[3] + gap() - boxOf(below)[1]),
    ];
  }

  #root(symbol: number, size: number): Placed[] {
    const inside = this.#row(this.#children[symbol].inside, size * 0.9);
    const [, top, right, bottom] = inside.length > 0 ? boxOf(inside) : [0, -size / 2, size, size / 2];
    const box: Box = [0, top - size * this.random.between(0.2, 0.5), 0, bottom + size * this.random.between(0, 0.2)];
    const donor = this.pool.pick(ROOT_SIGN, this.random, (right + size) / heightOf(box));
    // The hook keeps its shape, and only the roof is stretched over what is inside.
    const hook = 0.6 * heightOf(box);
    const drawn = Math.max(donor.aspect * heightOf(box), 1.3 * hook);
    const roof = (right + size * this.random.between(0, 0.4)) / (drawn - hook);
    const sign = fitInto(donor, [0, box[1], drawn, box[3]]);
    const strokes = mapPoints(sign.strokes, (x, y) => [x < hook ? x : hook + (x - hook) * roof, y]);
    const index = this.#row(this.#children[symbol].over, size * 0.5);
    return [
      { ...sign, strokes, symbol },
      ...moved(index, 0.35 * hook - boxOf(index)[2], box[1] + 0.35 * heightOf(box) - boxOf(index)[3]),
      ...moved(inside, hook + 0.08 * size, 0),
    ];
  }

  #donor(label: string): Donor {
    const donor = (this.random.chance(0.75) && this.#hand.get(label)) || this.pool.pick(label, this.random);
    this.#hand.set(label, donor);
    return donor;
  }
}

import { type Box, centreOf, cornersOf, heightOf } from "../../image/geometry.ts";
import { boundsOf, type Stroke } from "../../ink/strokes.ts";
import { type Edge, FRACTION_BAR, ROOT_SIGN } from "../../latex/tree.ts";
import type { Face } from "../layout/face.ts";
import type { Placed } from "../layout/laid-out.ts";
import { layOut } from "../layout/layout.ts";
import type { Dimension, Role } from "../layout/measures.ts";
import { hookWidth } from "../layout/stacks.ts";
import { fillWithSymbol } from "../layout/stretch.ts";
import type { Node, Sym } from "../notation/nodes.ts";
import { lettersOf, type Typeface } from "./typefaces.ts";

/** A printed symbol: outlines to fill, or for bars and root signs, thin lines to draw. */
export interface PrintedGlyph {
  label: string;
  font: Sym["font"];
  outlines: Stroke[];
  lines: Stroke[];
}

export interface Typeset {
  glyphs: PrintedGlyph[];
  edges: Edge[];
  /** The room that it takes, with its baseline at y = 0. */
  box: Box;
}

/** How a paper prints. */
export interface Type {
  fonts: Typeface;
  /** The size of a fraction's parts: 1 from a word processor, less from TeX. */
  fractionScale: number;
  /** A factor on the spaces around operators and relations. */
  looseness: number;
  /** Where its scripts, fractions and roots are set otherwise than usual. */
  dimensions?: Partial<typeof DIMENSIONS>;
}

export const DIMENSIONS: Record<Exclude<Dimension, "fraction.scale">, number> = {
  axis: -0.38,
  "script.scale": 0.66,
  "script.gap": 0.05,
  "sup.rise": 0.6,
  "sub.sink": 0.3,
  "fraction.above": 0.22,
  "fraction.below": 0.22,
  "fraction.overhang": 0.15,
  "fraction.shift": 0,
  "root.clearance": 0.25,
  "root.overhang": 0.1,
  "limit.scale": 0.66,
  "limit.gap": 0.2,
};
const SPACES: Partial<Record<Role, number>> = { relation: 0.36, operator: 0.28, group: 0.12 };
const THIN_SPACE = 0.18;
/** Fonts draw these for display at text size. */
const LARGE = /^\\(?:sum|prod|o?i+nt|bigc[au]p)$/;

export function typeset(node: Node, type: Type): Typeset {
  const { placed, edges, box } = layOut(node, printFace(type));
  return { glyphs: placed.map((place) => glyphOf(place, type.fonts)), edges, box };
}

function printFace({ fonts, fractionScale, looseness, dimensions }: Type): Face {
  return {
    extent(symbol: Sym) {
      const { outlines, advance } = lettersOf(symbol, fonts);
      const scale = LARGE.test(symbol.label) ? 1.2 : 1;
      const ink = boundsOf(outlines).map((edge) => edge * scale) as Box;
      // Every letter takes at least a small letter's height, so that the parts of fractions line up.
      return { ink, room: [0, Math.min(ink[1], -0.68), Math.max(advance * scale, ink[2]), Math.max(ink[3], 0)] };
    },
    gap(left, right, context) {
      if (context !== "formula" || left === "open" || right === "close") return 0;
      const after = left === "comma" || (left === "function" && right !== "open") ? THIN_SPACE : 0;
      return looseness * Math.max(SPACES[left] ?? after, SPACES[right] ?? (right === "function" ? THIN_SPACE : 0));
    },
    dimension: (name) => (name === "fraction.scale" ? fractionScale : (dimensions?.[name] ?? DIMENSIONS[name])),
    slope: () => 0,
  };
}

function glyphOf(place: Placed, fonts: Typeface): PrintedGlyph {
  const { symbol, box } = place;
  const lines = linesOf(place);
  const outlines = lines ? [] : fillWithSymbol(symbol.label, lettersOf(symbol, fonts).outlines, box);
  return { label: symbol.label, font: symbol.font, outlines, lines: lines ?? [] };
}

/** Symbols that are drawn to fit are ruled, since a stretched letter would thicken. */
function linesOf({ symbol, box, size }: Placed): Stroke[] | undefined {
  const [left, top, right, bottom] = box;
  if (symbol.label === "\\square" && heightOf(box) > 1.2 * size) return [[...cornersOf(box), [left, top]]];
  if (symbol.label === FRACTION_BAR && symbol.text === "−") {
    return [[left, right].map((x) => [x, centreOf(box)[1]] as const)];
  }
  if (symbol.label === "\\rightarrow" && heightOf(box) < 0.46 * size) {
    const [middle, barb] = [centreOf(box)[1], right - 0.25 * size];
    return [
      [
        [left, middle],
        [right, middle],
      ],
      [
        [barb, top],
        [right, middle],
        [barb, bottom],
      ],
    ];
  }
  if (symbol.label !== ROOT_SIGN) return undefined;
  const hook = hookWidth(heightOf(box), size);
  const waist = bottom - 0.42 * heightOf(box);
  const downstroke = (x: number): Stroke => [
    [x + 0.2 * hook, waist - 0.08 * size],
    [x + 0.5 * hook, bottom],
  ];
  return [[[left, waist], ...downstroke(left), [left + hook, top], [right, top]], downstroke(left - 0.04 * size)];
}

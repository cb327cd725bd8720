import { type Box, centreOf, heightOf, widthOf } from "../image/geometry.ts";
import { type Edge, edgesAmong, type SymbolTree } from "../latex/tree.ts";
import { boundsOf, mapPoints, type Stroke } from "./strokes.ts";

/** One written symbol. */
export interface Glyph {
  label: string;
  strokes: Stroke[];
}

/** Labelled handwriting: glyphs in the order in which they were written, and the tree over them. */
export interface Formula {
  glyphs: Glyph[];
  edges: Edge[];
}

/** The share of a box's longer side that is added to both, so that a line's aspect is finite. */
const SOFTENING = 0.1;
/** Against even scaling: the most that a glyph is stretched along one axis. More would blow up a thin one's wobble. */
const MAX_STRETCH = 1.6;

export const treeOf = ({ glyphs, edges }: Formula): SymbolTree => ({ labels: glyphs.map(({ label }) => label), edges });

export const strokesOf = (glyphs: readonly Glyph[]): Stroke[] => glyphs.flatMap(({ strokes }) => strokes);

/** Width over height, softened so that lines and dots have one too. */
export function aspectOf(bounds: Box): number {
  const margin = SOFTENING * Math.max(widthOf(bounds), heightOf(bounds)) || 1;
  return (widthOf(bounds) + margin) / (heightOf(bounds) + margin);
}

/** Moves and scales a glyph into a box. A thin glyph is not blown up sideways to fill it. */
export function fitInto({ label, strokes }: Glyph, box: Box): Glyph {
  const own = boundsOf(strokes);
  const even = Math.max(widthOf(box), heightOf(box)) / (Math.max(widthOf(own), heightOf(own)) || 1);
  const limited = (scale: number) => Math.min(scale, MAX_STRETCH * even) || 0;
  const [scaleX, scaleY] = [limited(widthOf(box) / widthOf(own)), limited(heightOf(box) / heightOf(own))];
  const [from, to] = [centreOf(own), centreOf(box)];
  return {
    label,
    strokes: mapPoints(strokes, (x, y) => [to[0] + (x - from[0]) * scaleX, to[1] + (y - from[1]) * scaleY]),
  };
}

/** The formula cut down to some of its glyphs, in the order given. */
export function select({ glyphs, edges }: Formula, kept: readonly number[]): Formula {
  return { glyphs: kept.map((index) => glyphs[index]), edges: edgesAmong(edges, kept) };
}

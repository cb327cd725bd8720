import type { Box } from "../../image/geometry.ts";
import type { Edge } from "../../latex/tree.ts";
import type { Node, Sym } from "../notation/nodes.ts";
import { layColumnSum } from "./column-sum.ts";
import type { Face } from "./face.ts";
import { EMPTY, filling, type LaidOut, type Placed } from "./laid-out.ts";
import { roleOf } from "./measures.ts";
import { layFenced, layRow, layTable } from "./rows.ts";
import { layAccent, layFraction, layFrame, layLimits, layRoot, layScripts } from "./stacks.ts";

/** A face at a size, and the way to lay out the parts of a construct. */
export interface Setter {
  face: Face;
  size: number;
  lay(node: Node | undefined, scale?: number): LaidOut;
}

/** Symbols in the order of writing, with the baseline at y = 0, and the tree over them. */
export interface Layout {
  placed: Placed[];
  edges: Edge[];
  box: Box;
}

/** Scripts of scripts shrink no further than this. */
const MIN_SIZE = 0.45;

/** Lays out a formula or a line, by hand or in print, with digits 1 high. */
export function layOut(node: Node, face: Face): Layout {
  const { placed, links, box } = setterAt(face, 1).lay(node);
  const indices = new Map(placed.map(({ symbol }, index) => [symbol, index]));
  const edges = links.map(([parent, child, relation]) => [indices.get(parent), indices.get(child), relation] as Edge);
  return { placed, edges, box };
}

function setterAt(face: Face, size: number): Setter {
  const lay = (node: Node | undefined, scale = 1) =>
    node ? layNode(node, setterAt(face, Math.max(MIN_SIZE, size * scale))) : EMPTY;
  return { face, size, lay };
}

function layNode(node: Node, setter: Setter): LaidOut {
  switch (node.kind) {
    case "symbol":
      return laySymbol(node, setter);
    case "space":
      return { ...EMPTY, box: [0, 0, node.width * setter.size, 0] };
    case "row":
      return layRow(node, setter);
    case "scripts":
      return layScripts(node, setter);
    case "limits":
      return layLimits(node, setter);
    case "accent":
      return layAccent(node, setter);
    case "fraction":
      return layFraction(node, setter);
    case "root":
      return layRoot(node, setter);
    case "frame":
      return layFrame(node, setter);
    case "fenced":
      return layFenced(node, setter);
    case "table":
      return layTable(node, setter);
    case "sum":
      return layColumnSum(node, setter);
  }
}

function laySymbol(symbol: Sym, { face, size }: Setter): LaidOut {
  const { ink, room } = face.extent(symbol);
  const scaled = (box: Box) => box.map((edge) => edge * size) as Box;
  return { ...filling(symbol, scaled(ink), size, roleOf(symbol.label)), box: scaled(room) };
}

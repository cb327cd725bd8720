import { type Box, shiftBox, unionOf } from "../../image/geometry.ts";
import type { Relation } from "../../latex/tree.ts";
import type { Sym } from "../notation/nodes.ts";
import type { Role } from "./measures.ts";

/** A symbol and the box that its ink fills. */
export interface Placed {
  symbol: Sym;
  box: Box;
  /** The size of the digits around it. A box out of proportion to this means that the symbol is stretched. */
  size: number;
}

export type Link = [parent: Sym, child: Sym, relation: Relation];

/** Some laid-out symbols, with their baseline at y = 0. */
export interface Piece {
  /** In the order of writing. */
  placed: Placed[];
  links: Link[];
  /** The room that it takes. */
  box: Box;
  /** The symbols at either end of its baseline, which its neighbours link to. */
  first?: Sym;
  last?: Sym;
  /** How it is spaced on its left and on its right. */
  roles: [Role, Role];
}

export const EMPTY: Piece = { placed: [], links: [], box: [0, 0, 0, 0], roles: ["letter", "letter"] };

export function shift(piece: Piece, dx: number, dy: number): Piece {
  const placed = piece.placed.map((one) => ({ ...one, box: shiftBox(one.box, dx, dy) }));
  return { ...piece, placed, box: shiftBox(piece.box, dx, dy) };
}

/** One symbol, made to fill a box. */
export function filling(symbol: Sym, box: Box, size: number, role: Role = "group"): Piece {
  return { placed: [{ symbol, box, size }], links: [], box, first: symbol, last: symbol, roles: [role, role] };
}

/** Pieces that are already in place as one, with the ends and roles of `head`. */
export function merge(head: Piece, pieces: Piece[], links: (Link | undefined)[] = []): Piece {
  const drawn = pieces.filter(({ placed }) => placed.length > 0);
  return {
    ...head,
    placed: pieces.flatMap(({ placed }) => placed),
    links: [...pieces.flatMap((piece) => piece.links), ...links.filter((one) => one !== undefined)],
    box: drawn.length > 0 ? unionOf(drawn.map(({ box }) => box)) : head.box,
  };
}

export function link(parent: Sym | undefined, { first }: Piece, relation: Relation): Link | undefined {
  return parent && first && [parent, first, relation];
}

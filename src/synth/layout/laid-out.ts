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
export interface LaidOut {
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

export const EMPTY: LaidOut = { placed: [], links: [], box: [0, 0, 0, 0], roles: ["letter", "letter"] };

export function shift(part: LaidOut, dx: number, dy: number): LaidOut {
  const placed = part.placed.map((one) => ({ ...one, box: shiftBox(one.box, dx, dy) }));
  return { ...part, placed, box: shiftBox(part.box, dx, dy) };
}

/** One symbol, made to fill a box. */
export function filling(symbol: Sym, box: Box, size: number, role: Role = "group"): LaidOut {
  return { placed: [{ symbol, box, size }], links: [], box, first: symbol, last: symbol, roles: [role, role] };
}

/** Parts that are already in place as one, with the ends and roles of `head`. */
export function merge(head: LaidOut, parts: LaidOut[], links: (Link | undefined)[] = []): LaidOut {
  const drawn = parts.filter(({ placed }) => placed.length > 0);
  return {
    ...head,
    placed: parts.flatMap(({ placed }) => placed),
    links: [...parts.flatMap((part) => part.links), ...links.filter((one) => one !== undefined)],
    box: drawn.length > 0 ? unionOf(drawn.map(({ box }) => box)) : head.box,
  };
}

export function link(parent: Sym | undefined, { first }: LaidOut, relation: Relation): Link | undefined {
  return parent && first && [parent, first, relation];
}

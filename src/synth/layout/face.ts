import type { Box } from "../../image/geometry.ts";
import type { Sym } from "../notation/nodes.ts";
import type { Dimension, Role } from "./measures.ts";

/**
 * A hand or a typeface, as the layout sees it. Lengths are in heights of a digit, and the baseline is at y = 0.
 * A hand answers a little differently each time that it is asked.
 */
export interface Face {
  /** Where the symbol's ink lies, and the room that it takes. */
  extent(symbol: Sym): { ink: Box; room: Box };
  gap(left: Role, right: Role, context: "word" | "script" | "formula"): number;
  dimension(name: Dimension): number;
  /** How far a line of this length sinks for each unit to the right. */
  slope(length: number): number;
}

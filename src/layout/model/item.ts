import type { DocumentNode } from "../../document/nodes.ts";
import { plainOf } from "../../document/plain-text.ts";
import type { Box } from "../../image/geometry.ts";

/** A line or a drawing as the layout model sees it. It has no pixels, so training pages need not be drawn. */
export interface Item {
  /** Plain text. A drawing has none. */
  text: string;
  isDrawing?: boolean;
  /** In text heights. */
  place: Box;
  confidence: number;
  printEvidence?: number;
  isExact?: boolean;
  bold?: { share: number; isFirst: boolean };
  clearance?: readonly [left: number, right: number];
}

export function itemOf(node: DocumentNode<"line" | "figure">): Item {
  const { place, confidence } = node;
  if (node.kind === "figure") return { text: "", isDrawing: true, place, confidence };
  const { printEvidence, isExact, bold, clearance } = node;
  return { text: plainOf(node), place, confidence, printEvidence, isExact, bold, clearance };
}

import { boundsOf, type Stroke } from "../ink/strokes.ts";
import { joinTrees } from "../latex/tree.ts";
import { writeLatex } from "../latex/write.ts";
import type { Ink } from "./networks.ts";
import type { Recognition } from "./recogniser.ts";

/** The networks look at every pair of strokes, and have seen no formula even this long. */
export const MAX_STROKES_AT_ONCE = 160;

/** Reads ink of any length. What is too long is cut in two at its widest gap, and the readings are joined. */
export async function readInPieces(ink: Ink, read: (piece: Ink) => Promise<Recognition>): Promise<Recognition> {
  if (ink.strokes.length <= MAX_STROKES_AT_ONCE) return read(ink);
  const [across, down] = [widestGap(ink.strokes, 0), widestGap(ink.strokes, 1)];
  const isStacked = down.gap > Math.max(across.gap, 0);
  const halves: Recognition[] = [];
  for (const indices of (isStacked ? down : across).halves) {
    const half = await readInPieces({ ...ink, strokes: indices.map((index) => ink.strokes[index]) }, read);
    halves.push({ ...half, groups: half.groups.map((group) => group.map((stroke) => indices[stroke])) });
  }
  const [first, second] = halves;
  const tree = joinTrees(first.tree, second.tree, isStacked ? "line_start" : "right");
  const groups = [...first.groups, ...second.groups];
  return { tree, groups, latex: writeLatex(tree), confidence: first.confidence * second.confidence, alternatives: [] };
}

/** The best cut along an axis that leaves at least a quarter of the strokes on each side. */
function widestGap(strokes: readonly Stroke[], axis: 0 | 1): { gap: number; halves: number[][] } {
  const boxes = strokes.map((stroke) => boundsOf([stroke]));
  const order = [...boxes.keys()].sort((a, b) => boxes[a][axis] - boxes[b][axis]);
  let [cut, gap, reached] = [order.length >> 1, -Infinity, -Infinity];
  for (const [count, stroke] of order.entries()) {
    const isBalanced = Math.min(count, order.length - count) >= order.length / 4;
    if (isBalanced && boxes[stroke][axis] - reached > gap) [cut, gap] = [count, boxes[stroke][axis] - reached];
    reached = Math.max(reached, boxes[stroke][axis + 2]);
  }
  return { gap, halves: [order.slice(0, cut), order.slice(cut)].map((half) => half.sort((a, b) => a - b)) };
}

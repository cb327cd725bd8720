import { boundsOf, type Stroke } from "../../ink/strokes.ts";
import { joinTrees } from "../../latex/tree.ts";
import { linesOf } from "./lines.ts";
import type { Ink } from "./networks.ts";
import type { Recognition } from "./stroke-reader.ts";

/** The networks look at every pair of strokes, and have seen no formula even this long. */
const MAX_STROKES_AT_ONCE = 160;

type Read = (piece: Ink) => Promise<Recognition>;

/** Reads ink of any size: line by line, and a line that is too long in pieces, which `onTooLong` is told of. */
export function readInPieces(ink: Ink, read: Read, onTooLong: (strokes: number) => void): Promise<Recognition> {
  return readEach(ink, linesOf(ink.strokes), "line_start", (line) => {
    if (line.strokes.length > MAX_STROKES_AT_ONCE) onTooLong(line.strokes.length);
    return readHalves(line, read);
  });
}

/** What is too long is cut in two at its widest gap. */
function readHalves(ink: Ink, read: Read): Promise<Recognition> {
  if (ink.strokes.length <= MAX_STROKES_AT_ONCE) return read(ink);
  const [across, down] = [widestGap(ink.strokes, 0), widestGap(ink.strokes, 1)];
  const isStacked = down.gap > Math.max(across.gap, 0);
  const { halves } = isStacked ? down : across;
  return readEach(ink, halves, isStacked ? "line_start" : "right", (half) => readHalves(half, read));
}

/** Reads some sets of the ink's strokes one by one, and joins the readings. */
async function readEach(ink: Ink, sets: number[][], relation: "right" | "line_start", read: Read) {
  const readings: Recognition[] = [];
  for (const indices of sets) {
    const reading = await read({ ...ink, strokes: indices.map((index) => ink.strokes[index]) });
    readings.push({ ...reading, parts: reading.parts.map((part) => ({ ...part, stroke: indices[part.stroke] })) });
  }
  return readings.reduce((first, second) => ({
    tree: joinTrees(first.tree, second.tree, relation),
    parts: [...first.parts, ...second.parts],
    groups: [...first.groups, ...second.groups.map((group) => group.map((part) => part + first.parts.length))],
    labels: [...first.labels, ...second.labels],
    confidence: first.confidence * second.confidence,
    alternatives: [],
  }));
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

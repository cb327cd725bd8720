import type { Point } from "./strokes.ts";
import { neighbourOffsets, type Skeleton } from "./thin.ts";

/** A run of skeleton pixels with no fork in it. Branches that meet share a node number. */
export interface Branch {
  points: Point[];
  nodes: [start: number, end: number];
}

/** Cuts a skeleton at its forks. A closed ring is one branch from its top pixel round to itself. */
export function branchesOf({ mask, stride, pixels }: Skeleton): Branch[] {
  const offsets = neighbourOffsets(stride);
  // For each pixel, a bit for each direction that it is linked in.
  const links = new Uint8Array(mask.length);
  for (const pixel of pixels) {
    for (let side = 0; side < 8; side++) {
      // A diagonal step that can also be made round the corner would turn every staircase into forks.
      const hasDetour = side % 2 === 1 && (mask[pixel + offsets[side - 1]] || mask[pixel + offsets[(side + 1) % 8]]);
      if (mask[pixel + offsets[side]] && !hasDetour) links[pixel] |= 1 << side;
    }
  }
  const nodes = new Set(pixels.filter((pixel) => bitCount(links[pixel]) !== 2));
  const pointAt = (pixel: number): Point => [(pixel % stride) - 1, Math.floor(pixel / stride) - 1];

  /** Follows links from `start` to the next node, using them up. */
  function walk(start: number): Branch {
    const points = [pointAt(start)];
    let pixel = start;
    while (links[pixel] && (points.length === 1 || !nodes.has(pixel))) {
      const side = 31 - Math.clz32(links[pixel]);
      links[pixel] &= ~(1 << side);
      pixel += offsets[side];
      links[pixel] &= ~(1 << ((side + 4) % 8));
      points.push(pointAt(pixel));
    }
    return { points, nodes: [start, pixel] };
  }

  const branches = [...nodes].filter((pixel) => links[pixel] === 0).map(walk);
  for (const starts of [nodes, pixels]) {
    for (const start of starts) {
      while (links[start]) branches.push(walk(start));
    }
  }
  return branches;
}

function bitCount(bits: number): number {
  let count = 0;
  for (let rest = bits; rest; rest &= rest - 1) count++;
  return count;
}

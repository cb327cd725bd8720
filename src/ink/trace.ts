import { type Branch, branchesOf } from "./branches.ts";
import type { InkMap } from "./draw.ts";
import { boundsOf, distanceBetween, type Point, type Stroke } from "./strokes.ts";
import { thin } from "./thin.ts";

/** Two branches at a fork are one stroke if the pen would turn by less than about 50 degrees. */
const MIN_STRAIGHTNESS = 0.65;
/** A heading is taken over so many pen widths and pixels more, to get past the bend that thinning makes at a fork. */
const HEADING_REACH = { pens: 2, pixels: 4 };
/** In pen widths: the longest bridge and spur that thinning makes. A longer branch was written. */
const ARTEFACT = { bridge: 1.5, spur: 1 };
/** How much more being higher counts than being further left, so that a slash starts at its top. */
const TOP_WEIGHT = 1.5;

/** One of a branch's two ends: twice the branch's index, plus 1 for its last point. */
type End = number;

/** Recovers strokes from ink, sorted by left edge. Their order and direction are conventions, not the writer's. */
export function trace(ink: InkMap): Stroke[] {
  const skeleton = thin(ink);
  const branches = withoutArtefacts(branchesOf(skeleton), skeleton.penWidth);
  const partners = pairStraightest(branches, Math.round(HEADING_REACH.pens * skeleton.penWidth + HEADING_REACH.pixels));
  return joinBranches(branches, partners)
    .map((points) => smooth(fromTopLeft(points)))
    .map((stroke) => ({ stroke, left: boundsOf([stroke])[0] }))
    .sort((a, b) => a.left - b.left)
    .map(({ stroke }) => stroke);
}

function endsByNode(branches: Branch[]): Map<number, End[]> {
  const ends = new Map<number, End[]>();
  branches.forEach(({ nodes }, index) => {
    for (const side of [0, 1]) ends.set(nodes[side], [...(ends.get(nodes[side]) ?? []), 2 * index + side]);
  });
  return ends;
}

/** Thinning leaves spurs at corners, and splits a crossing into two forks with a short bridge. Undoes both. */
function withoutArtefacts(branches: Branch[], penWidth: number): Branch[] {
  const degrees = new Map([...endsByNode(branches)].map(([node, ends]) => [node, ends.length]));
  const degree = (node: number) => degrees.get(node) ?? 0;
  const mergedInto = new Map<number, number>();
  const merged = (node: number): number => (mergedInto.has(node) ? merged(mergedInto.get(node) ?? node) : node);
  const kept: Branch[] = [];
  for (const branch of branches.toSorted((a, b) => a.points.length - b.points.length)) {
    const [start, end] = branch.nodes.map(merged);
    const isBridge = degree(start) > 2 && degree(end) > 2;
    const isShort = branch.points.length <= (isBridge ? ARTEFACT.bridge : ARTEFACT.spur) * penWidth + 1;
    if (!isShort || Math.max(degree(start), degree(end)) <= 2) {
      kept.push(branch);
    } else if (start === end) {
      degrees.set(start, degree(start) - 2);
    } else {
      degrees.set(start, degree(start) + degree(end) - 2);
      mergedInto.set(end, start);
    }
  }
  return kept.map(({ points, nodes }) => ({ points, nodes: [merged(nodes[0]), merged(nodes[1])] }));
}

/** The unit vector in which a branch leaves one of its ends, over `reach` pixels. */
function heading(branches: Branch[], end: End, reach: number): Point {
  const { points } = branches[end >> 1];
  const last = points.length - 1;
  const steps = Math.min(reach, last);
  const [from, to] = end & 1 ? [points[last], points[last - steps]] : [points[0], points[steps]];
  const length = distanceBetween(from, to) || 1;
  return [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
}

function pairStraightest(branches: Branch[], reach: number): Map<End, End> {
  const partners = new Map<End, End>();
  for (const ends of endsByNode(branches).values()) {
    const headings = ends.map((end) => heading(branches, end, reach));
    const pairs = headings.flatMap(([x, y], i) =>
      headings.slice(0, i).map((other, j) => ({ a: ends[i], b: ends[j], straightness: -x * other[0] - y * other[1] })),
    );
    for (const { a, b, straightness } of pairs.sort((p, q) => q.straightness - p.straightness)) {
      if (partners.has(a) || partners.has(b) || (ends.length > 2 && straightness < MIN_STRAIGHTNESS)) continue;
      partners.set(a, b).set(b, a);
    }
  }
  return partners;
}

function joinBranches(branches: Branch[], partners: Map<End, End>): Point[][] {
  const ends = branches.flatMap((_, index) => [2 * index, 2 * index + 1]);
  const used = new Set<number>();
  const strokes: Point[][] = [];
  // Loose ends first; whatever is left after them is a closed loop.
  for (const first of [...ends.filter((end) => !partners.has(end)), ...ends]) {
    const runs: Point[][] = [];
    for (let end: End | undefined = first; end !== undefined && !used.has(end >> 1); end = partners.get(end ^ 1)) {
      used.add(end >> 1);
      runs.push(end & 1 ? branches[end >> 1].points.toReversed() : branches[end >> 1].points);
    }
    if (runs.length > 0) strokes.push(runs.length === 1 ? runs[0] : runs.flat());
  }
  return strokes;
}

function fromTopLeft(points: Point[]): Point[] {
  const [first, last] = [points[0], points[points.length - 1]];
  return first[0] + TOP_WEIGHT * first[1] <= last[0] + TOP_WEIGHT * last[1] ? points : points.toReversed();
}

/** Averages the pixel staircase away, and keeps every second point. */
function smooth(points: Point[]): Stroke {
  const smoothed = [points[0]];
  for (let i = 2; i < points.length - 1; i += 2) {
    const [a, b, c] = [points[i - 1], points[i], points[i + 1]];
    smoothed.push([(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3]);
  }
  if (points.length > 1) smoothed.push(points[points.length - 1]);
  return smoothed;
}

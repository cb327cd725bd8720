import { mean } from "../../base/stats.ts";

type Group = readonly number[];
type Affinities = readonly (readonly number[])[];

/** Another way to group some of the strokes. */
export interface Regrouping {
  from: Group[];
  to: Group[];
  /** How much less likely the stroke network finds it, as a logit. */
  cost: number;
}

const affinity = (a: Group, b: Group, together: Affinities) => mean(a.flatMap((i) => b.map((j) => together[i][j])));
const joined = (a: Group, b: Group) => [...a, ...b].sort((i, j) => i - j);

/** Joins the two groups with the highest mean affinity, again and again while it is positive. */
export function groupStrokes(together: Affinities): Group[] {
  const groups: Group[] = together.map((_, stroke) => [stroke]);
  const between = together.map((row) => [...row]);
  const alive = new Set(groups.keys());
  while (true) {
    let [first, second, strongest] = [-1, -1, 0];
    for (const a of alive) {
      for (const b of alive) if (a < b && between[a][b] > strongest) [first, second, strongest] = [a, b, between[a][b]];
    }
    if (first < 0) return [...alive].map((index) => groups[index]);
    alive.delete(second);
    groups[first] = joined(groups[first], groups[second]);
    for (const other of alive) {
      between[first][other] = affinity(groups[first], groups[other], together);
      between[other][first] = between[first][other];
    }
  }
}

/** Sets aside the groups that are likelier stray ink than not, but never all. Each may be tried the other way. */
export function withoutStrays(
  all: readonly Group[],
  strays: readonly number[],
): { groups: Group[]; doubts: Regrouping[] } {
  const logitOf = (group: Group) => mean(group.map((stroke) => strays[stroke] ?? -Infinity));
  const least = Math.min(...all.map(logitOf));
  const groups = all.filter((group) => logitOf(group) < 0 || logitOf(group) === least);
  const doubts = all.map((group): Regrouping => {
    const [from, to] = groups.includes(group) ? [[group], []] : [[], [group]];
    return { from, to, cost: Math.abs(logitOf(group)) };
  });
  return { groups, doubts };
}

/** The single changes to a grouping, cheapest first: joining two groups, cutting one, or moving a stroke across. */
export function regroupings(groups: readonly Group[], together: Affinities, maxCost: number): Regrouping[] {
  const changes: Regrouping[] = [];
  for (const group of groups) {
    for (const part of partsOf(group)) {
      const rest = group.filter((stroke) => !part.includes(stroke));
      const cost = affinity(part, rest, together);
      if (cost >= maxCost) continue;
      if (rest.length > 1 || part[0] < rest[0]) changes.push({ from: [group], to: [part, rest], cost });
      for (const other of groups.filter((candidate) => candidate !== group)) {
        const reluctance = -affinity(part, other, together);
        changes.push({ from: [group, other], to: [rest, joined(part, other)], cost: cost + Math.max(reluctance, 0) });
      }
    }
    for (const other of groups.slice(0, groups.indexOf(group))) {
      changes.push({ from: [other, group], to: [joined(group, other)], cost: -affinity(group, other, together) });
    }
  }
  return changes.filter(({ cost }) => cost < maxCost).sort((a, b) => a.cost - b.cost);
}

/** What may be cut off a group: any one stroke, or its first few. */
function partsOf(group: Group): Group[] {
  if (group.length < 2) return [];
  const firstFew = group.slice(3).map((_, i) => group.slice(0, i + 2));
  return [...group.map((stroke) => [stroke]), ...firstFew];
}

/** The grouping after a change; undefined if an earlier change has used up its groups, or if it leaves none. */
export function regroup(groups: readonly Group[], { from, to }: Regrouping): Group[] | undefined {
  if (!from.every((group) => groups.includes(group))) return undefined;
  const changed = [...groups.filter((group) => !from.includes(group)), ...to];
  return changed.length > 0 ? changed : undefined;
}

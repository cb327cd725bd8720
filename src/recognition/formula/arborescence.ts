import { indexOfMax } from "../../base/stats.ts";

type Weights = readonly (readonly number[])[];

/**
 * The heaviest tree with exactly one root, by Chu-Liu/Edmonds. `weights[child][parent]` is an edge's weight, and
 * `weights[node][node]` that of being the root. Returns each node's parent; the root is its own.
 */
export function bestArborescence(weights: Weights): number[] {
  const count = weights.length;
  const favourites = weights.map((row) => indexOfMax(row));
  const roots = favourites.filter((parent, node) => parent === node);
  if (roots.length === 1 && !findCycle(favourites)) return favourites;

  // Every root hangs from one extra node, at a toll so high that no second root can make up for it.
  const spread = Math.max(...weights.map((row) => Math.max(...row) - Math.min(...row)));
  const toll = count * spread + 1;
  const rooted = weights.map((row, node) => [...row.with(node, -Infinity), row[node] - toll]);
  const parents = contract([...rooted, [...Array(count).fill(-Infinity), 0]]);
  return parents.slice(0, count).map((parent, node) => (parent === count ? node : parent));
}

/** Each node takes its best parent. A cycle is shrunk to one node, and opened where the best edge enters it. */
function contract(weights: Weights): number[] {
  const parents = weights.map((row) => indexOfMax(row));
  const cycle = findCycle(parents);
  if (!cycle) return parents;

  const outside = [...parents.keys()].filter((node) => !cycle.includes(node));
  const gain = (node: number, parent: number) => weights[node][parent] - weights[node][parents[node]];
  const entries = outside.map((parent) => cycle[indexOfMax(cycle.map((node) => gain(node, parent)))]);
  const exits = outside.map((child) => cycle[indexOfMax(cycle.map((node) => weights[child][node]))]);
  const shrunk = contract([
    ...outside.map((child, i) => [...outside.map((parent) => weights[child][parent]), weights[child][exits[i]]]),
    [...outside.map((parent, i) => gain(entries[i], parent)), -Infinity],
  ]);

  for (const [i, child] of outside.entries()) parents[child] = outside[shrunk[i]] ?? exits[i];
  const source = shrunk[outside.length];
  parents[entries[source]] = outside[source];
  return parents;
}

function findCycle(parents: readonly number[]): number[] | undefined {
  const reachedFrom = parents.map(() => -1);
  for (const start of parents.keys()) {
    let node = start;
    for (; reachedFrom[node] < 0; node = parents[node]) reachedFrom[node] = start;
    if (reachedFrom[node] !== start || parents[node] === node) continue;
    const cycle = [node];
    for (let next = parents[node]; next !== node; next = parents[next]) cycle.push(next);
    return cycle;
  }
  return undefined;
}

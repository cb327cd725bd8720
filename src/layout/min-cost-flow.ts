export interface Arc {
  from: number;
  to: number;
  capacity: number;
  /** For each unit of flow. May be negative, so long as no cycle is. */
  cost: number;
}

/** The cheapest of the largest flows from `source` to `sink`, as the flow on each arc. By successive shortest paths. */
export function minCostFlow(nodes: number, arcs: readonly Arc[], source: number, sink: number): number[] {
  // Arc i is at 2i, and its reverse, whose capacity is the flow so far, at 2i + 1.
  const residual = arcs.flatMap((arc) => [{ ...arc }, { from: arc.to, to: arc.from, capacity: 0, cost: -arc.cost }]);
  for (
    let path = cheapestPath(nodes, residual, source, sink);
    path;
    path = cheapestPath(nodes, residual, source, sink)
  ) {
    const amount = Math.min(...path.map((index) => residual[index].capacity));
    for (const index of path) {
      residual[index].capacity -= amount;
      residual[index ^ 1].capacity += amount;
    }
  }
  return arcs.map((_, index) => residual[2 * index + 1].capacity);
}

/** Bellman-Ford, since costs can be negative. Gives the indices of the path's arcs. */
function cheapestPath(nodes: number, arcs: Arc[], source: number, sink: number): number[] | undefined {
  const cost = new Array<number>(nodes).fill(Infinity);
  const via = new Array<number>(nodes).fill(-1);
  cost[source] = 0;
  for (let changed = true; changed; ) {
    changed = false;
    arcs.forEach((arc, index) => {
      if (arc.capacity === 0 || cost[arc.from] + arc.cost >= cost[arc.to]) return;
      cost[arc.to] = cost[arc.from] + arc.cost;
      via[arc.to] = index;
      changed = true;
    });
  }
  if (via[sink] < 0) return undefined;
  const path: number[] = [];
  for (let node = sink; node !== source; node = arcs[via[node]].from) path.push(via[node]);
  return path;
}

export interface Stretch {
  start: number;
  end: number;
  cost: number;
}

/** What each difference between a pattern and a text costs. */
export interface Costs<Wanted, Seen> {
  changed(wanted: Wanted, seen: Seen): number;
  missing(wanted: Wanted): number;
  extra(seen: Seen): number;
}

/** For each place in the text, the cheapest stretch that ends there and matches the pattern within `budget`. By Sellers's method. */
export function stretchesLike<Wanted, Seen>(
  pattern: readonly Wanted[],
  text: readonly Seen[],
  costs: Costs<Wanted, Seen>,
  budget: number,
): Stretch[] {
  const missing = pattern.map(costs.missing);
  // For each length of the pattern's start: its least cost up to here in the text, and where that match began.
  const [best, starts] = [new Float64Array(pattern.length + 1), new Int32Array(pattern.length + 1)];
  for (const [at, cost] of missing.entries()) best[at + 1] = best[at] + cost;
  const found: Stretch[] = [];
  for (const [at, seen] of text.entries()) {
    const extra = costs.extra(seen);
    let [diagonal, diagonalStart] = [0, at];
    starts[0] = at + 1;
    for (let length = 1; length <= pattern.length; length++) {
      const changed = diagonal + costs.changed(pattern[length - 1], seen);
      const passed = best[length] + extra;
      const cost = Math.min(changed, passed, best[length - 1] + missing[length - 1]);
      const start = cost === changed ? diagonalStart : cost === passed ? starts[length] : starts[length - 1];
      diagonal = best[length];
      diagonalStart = starts[length];
      best[length] = cost;
      starts[length] = start;
    }
    const [cost, start] = [best[pattern.length], starts[pattern.length]];
    if (cost <= budget && start <= at) found.push({ start, end: at + 1, cost });
  }
  return found;
}

/** The cheapest stretches that do not overlap. */
export function cheapestApart(stretches: readonly Stretch[]): Stretch[] {
  const kept: Stretch[] = [];
  for (const stretch of stretches.toSorted((a, b) => a.cost - b.cost || b.end - b.start - (a.end - a.start)))
    if (kept.every(({ start, end }) => stretch.end <= start || stretch.start >= end)) kept.push(stretch);
  return kept;
}

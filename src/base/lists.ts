/** Cuts a list wherever an item does not go on from the one before it. */
export function runsOf<T>(items: readonly T[], goesOn: (before: T, after: T) => boolean): T[][] {
  const runs: T[][] = [];
  items.forEach((item, at) => {
    if (at > 0 && goesOn(items[at - 1], item)) runs[runs.length - 1].push(item);
    else runs.push([item]);
  });
  return runs;
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return groups;
}

import pLimit from "p-limit";

const MOST_WAITING = 3;

/** Yields each item with its work, in order, while the work of up to `atOnce` items is under way. */
export function* startedAhead<Item, Result>(
  items: readonly Item[],
  atOnce: number,
  work: (item: Item, index: number) => Promise<Result>,
): Generator<[Item, Promise<Result>]> {
  const limit = pLimit(atOnce);
  const started: Promise<Result>[] = [];
  for (const [index, item] of items.entries()) {
    // A slow item does not hold up the next few, but their results must not pile up behind it.
    for (let next = index + started.length; next < Math.min(items.length, index + MOST_WAITING * atOnce); next++) {
      const result = limit(work, items[next], next);
      // Its failure is met when its turn comes.
      result.catch(() => undefined);
      started.push(result);
    }
    yield [item, started.shift() as Promise<Result>];
  }
}

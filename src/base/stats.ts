export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** 0 for no values. */
export function mean(values: readonly number[]): number {
  return values.length ? sum(values) / values.length : 0;
}

/** The value at a share, 0 to 1, of the sorted values; 0 for no values. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))] ?? 0;
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The value that has half of the weight on either side; 0 for no items. */
export function weightedMedian<T>(
  items: readonly T[],
  value: (item: T) => number,
  weight: (item: T) => number,
): number {
  let remaining = sum(items.map(weight)) / 2;
  for (const item of items.toSorted((a, b) => value(a) - value(b))) {
    remaining -= weight(item);
    if (remaining <= 0) return value(item);
  }
  return 0;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The first of the items with the highest score. */
export function maxBy<T>(items: Iterable<T>, score: (item: T) => number): T | undefined {
  let best: T | undefined;
  let bestScore = -Infinity;
  for (const item of items) {
    const value = score(item);
    if (value > bestScore) [best, bestScore] = [item, value];
  }
  return best;
}

/** The index of the first of the highest values, from an index on. */
export function indexOfMax(values: ArrayLike<number>, from = 0): number {
  let best = from;
  for (let i = from + 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

export const dot = (a: readonly number[], b: readonly number[]): number => sum(a.map((value, at) => value * b[at]));

export const sigmoid = (logit: number): number => 1 / (1 + Math.exp(-logit));

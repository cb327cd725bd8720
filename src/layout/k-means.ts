import { mean, sum } from "../base/stats.ts";

/** Another cluster must remove this share of the squared error. */
const MIN_GAIN = 0.75;

/** Splits numbers into k runs with the least squared error. In one dimension this can be done exactly. */
export function kMeans(values: readonly number[], k: number): number[][] {
  const sorted = values.toSorted((a, b) => a - b);
  // best[end] is the best way to split the first `end` values into as many runs as have been allowed so far.
  let best: (number[][] | undefined)[] = [[]];
  for (let runs = 1; runs <= k; runs++) {
    const previous = best;
    best = Array.from({ length: sorted.length + 1 }, (_, end) => {
      const options = previous
        .slice(0, end)
        .flatMap((head, start) => (head ? [[...head, sorted.slice(start, end)]] : []));
      return options.sort((a, b) => squaredError(a) - squaredError(b))[0];
    });
  }
  return best[sorted.length] ?? sorted.map((value) => [value]);
}

export function squaredError(clusters: number[][]): number {
  return sum(
    clusters.map((cluster) => {
      const centre = mean(cluster);
      return sum(cluster.map((value) => (value - centre) ** 2));
    }),
  );
}

/** Clusters numbers, adding clusters while each removes most of the error that is left beyond `noise`. */
export function cluster(values: readonly number[], maxClusters: number, noise: number): number[][] {
  let chosen = kMeans(values, 1);
  for (let k = 2; k <= Math.min(maxClusters, values.length); k++) {
    const error = squaredError(chosen);
    if (error <= values.length * noise ** 2) break;
    const finer = kMeans(values, k);
    if (squaredError(finer) > (1 - MIN_GAIN / k) * error) break;
    chosen = finer;
  }
  return chosen;
}

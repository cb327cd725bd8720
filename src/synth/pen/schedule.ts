/** The times that a sampler visits, from 1, all noise, to 0. They crowd near 1, where a shape's form is settled. */
export function samplingTimes(steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, step) => (1 - step / steps) ** 0.7);
}

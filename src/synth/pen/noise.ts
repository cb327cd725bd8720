import type { Random } from "../../base/random.ts";

/** Standard Gaussian noise, which is what the pen's flow was trained to start from. */
export function gaussianNoise(random: Random, length: number): number[] {
  const radius = () => Math.sqrt(-2 * Math.log(1 - random.between(0, 1)));
  return Array.from({ length }, () => radius() * Math.cos(random.between(0, 2 * Math.PI)));
}

/** Noise that owes `share` of its variance to `habit`: a writer who starts from it draws a symbol alike each time. */
export function noiseNear(habit: readonly number[], share: number, random: Random): number[] {
  const fresh = gaussianNoise(random, habit.length);
  return habit.map((value, i) => Math.sqrt(share) * value + Math.sqrt(1 - share) * fresh[i]);
}

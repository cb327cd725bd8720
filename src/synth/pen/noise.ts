import type { Random } from "../../base/random.ts";

/** Standard Gaussian noise, which is what the pen's flow was trained to start from. */
export function gaussianNoise(random: Random, length: number): number[] {
  const noise: number[] = [];
  while (noise.length < length) {
    // Marsaglia's polar method, which needs no sine or cosine.
    const x = random.between(-1, 1);
    const y = random.between(-1, 1);
    const square = x * x + y * y;
    if (square >= 1 || square === 0) continue;
    const scale = Math.sqrt((-2 * Math.log(square)) / square);
    noise.push(x * scale, y * scale);
  }
  noise.length = length;
  return noise;
}

/** Noise that owes `share` of its variance to `habit`: a writer who starts from it draws a symbol alike each time. */
export function noiseNear(habit: readonly number[], share: number, random: Random): number[] {
  const fresh = gaussianNoise(random, habit.length);
  const [old, renewed] = [Math.sqrt(share), Math.sqrt(1 - share)];
  return habit.map((value, i) => old * value + renewed * fresh[i]);
}

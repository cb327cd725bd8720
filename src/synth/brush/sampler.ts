/** Paper is 0, and ink is this. */
const INK = 2;

/** How much signal and how much noise there is at a level, which is the logarithm of their ratio. */
export function mixture(level: number): [alpha: number, sigma: number] {
  return [Math.sqrt(1 / (1 + Math.exp(-level))), Math.sqrt(1 / (1 + Math.exp(level)))];
}

/** DDIM, from noise down the levels to ink from 0 to 1. */
export async function denoise(
  noise: Float32Array,
  levels: readonly number[],
  velocityAt: (noisy: Float32Array, step: number) => Promise<Float32Array>,
): Promise<Float32Array> {
  let [noisy, clean] = [noise, noise];
  for (const [step, level] of levels.entries()) {
    const [[alpha, sigma], [nextAlpha, nextSigma]] = [mixture(level), mixture(levels[step + 1] ?? level)];
    const velocity = await velocityAt(noisy, step);
    clean = noisy.map((value, at) => Math.min(INK, Math.max(0, alpha * value - sigma * velocity[at])));
    noisy = noisy.map((value, at) => nextAlpha * clean[at] + (nextSigma * (value - alpha * clean[at])) / sigma);
  }
  return clean.map((value) => value / INK);
}

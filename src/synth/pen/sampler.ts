/** Gives the clean shapes to head for, on a straight step from the time `now` to the time `then`. */
export type Denoise = (noisy: Float32Array, now: number, then: number) => Promise<Float32Array>;

/** Follows the flow from noise to shapes in Euler steps, one between each two of `times`. */
export async function sampleEuler(denoise: Denoise, noise: Float32Array, times: number[]): Promise<Float32Array> {
  let shapes = noise;
  for (let step = 1; step < times.length; step++) {
    const clean = await denoise(shapes, times[step - 1], times[step]);
    const remaining = times[step] / times[step - 1];
    for (let i = 0; i < clean.length; i++) clean[i] += remaining * (shapes[i] - clean[i]);
    shapes = clean;
  }
  return shapes;
}

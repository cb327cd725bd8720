/** Guesses clean shapes from noisy ones. */
export type Denoise = (noisy: Float32Array, time: number) => Promise<Float32Array>;

/** Follows the flow from noise to shapes in Euler steps, one between each two of `times`. */
export async function sampleEuler(denoise: Denoise, noise: Float32Array, times: number[]): Promise<Float32Array> {
  let shapes = noise;
  for (let step = 1; step < times.length; step++) {
    const clean = await denoise(shapes, times[step - 1]);
    const remaining = times[step] / times[step - 1];
    shapes = shapes.map((value, i) => clean[i] + remaining * (value - clean[i]));
  }
  return shapes;
}

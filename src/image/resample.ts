// Scaling in plain JavaScript. It beats sharp at enlarging, and on pictures too small to repay a call to it.

/** The weights of one output pixel's taps add up to 2 to this power. */
const BITS = 12;

/** For each output pixel, `count` source pixels and their weights. */
interface Taps {
  count: number;
  sources: Int32Array;
  weights: Int32Array;
}

function catmullRom(distance: number): number {
  const t = Math.abs(distance);
  return t < 1 ? (1.5 * t - 2.5) * t * t + 1 : t < 2 ? ((2.5 - 0.5 * t) * t - 4) * t + 2 : 0;
}

function tapsFor(from: number, to: number): Taps {
  const spread = Math.max(1, from / to);
  const count = Math.ceil(4 * spread);
  const [sources, weights, exact] = [new Int32Array(to * count), new Int32Array(to * count), new Float64Array(count)];
  for (let out = 0; out < to; out++) {
    const centre = ((out + 0.5) * from) / to - 0.5;
    const first = Math.floor(centre - 2 * spread) + 1;
    let total = 0;
    for (let tap = 0; tap < count; tap++) {
      exact[tap] = catmullRom((first + tap - centre) / spread);
      total += exact[tap];
    }
    for (let tap = 0; tap < count; tap++) {
      sources[out * count + tap] = Math.min(from - 1, Math.max(0, first + tap));
      weights[out * count + tap] = Math.round((exact[tap] / total) * 2 ** BITS);
    }
  }
  return { count, sources, weights };
}

/** Bicubically scales the middle axis of bytes laid out as [outer, from, inner], to the length `to`. */
export function resampleAxis(data: Uint8Array, from: number, to: number, inner: number): Uint8Array {
  if (from === to) return data;
  const { count, sources, weights } = tapsFor(from, to);
  const outer = data.length / (from * inner);
  const result = new Uint8ClampedArray(outer * to * inner);
  for (let block = 0, at = 0; block < outer; block++) {
    for (let first = 0; first < weights.length; first += count) {
      for (let start = block * from * inner, end = start + inner; start < end; start++) {
        let total = 1 << (BITS - 1);
        for (let tap = first; tap < first + count; tap++) total += weights[tap] * data[start + sources[tap] * inner];
        result[at++] = total >> BITS;
      }
    }
  }
  return new Uint8Array(result.buffer);
}

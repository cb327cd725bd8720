// Scaling in plain JavaScript. It beats sharp at enlarging, and on pictures too small to repay a call to it.

/** The weights of one output pixel's taps add up to 2 to this power. */
const BITS = 12;
const HALF = 1 << (BITS - 1);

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
  const taps = tapsFor(from, to);
  const result = new Uint8ClampedArray((data.length / from) * to);
  const fill = from < to ? enlarge : shrink;
  for (let block = 0; block * from * inner < data.length; block++)
    fill(data, block * from * inner, result, block * to * inner, inner, taps);
  return new Uint8Array(result.buffer);
}

function shrink(
  data: Uint8Array,
  start: number,
  result: Uint8ClampedArray,
  at: number,
  inner: number,
  taps: Taps,
): void {
  const { count, sources, weights } = taps;
  for (let first = 0; first < weights.length; first += count) {
    for (let i = start; i < start + inner; i++) {
      let total = HALF;
      for (let tap = first; tap < first + count; tap++) total += weights[tap] * data[i + sources[tap] * inner];
      result[at++] = total >> BITS;
    }
  }
}

/** The same with its four taps spelt out, which is three times as fast. */
function enlarge(
  data: Uint8Array,
  start: number,
  result: Uint8ClampedArray,
  at: number,
  inner: number,
  taps: Taps,
): void {
  const { sources, weights } = taps;
  for (let tap = 0; tap < weights.length; tap += 4) {
    const a = sources[tap] * inner;
    const b = sources[tap + 1] * inner;
    const c = sources[tap + 2] * inner;
    const d = sources[tap + 3] * inner;
    const wa = weights[tap];
    const wb = weights[tap + 1];
    const wc = weights[tap + 2];
    const wd = weights[tap + 3];
    for (let i = start; i < start + inner; i++)
      result[at++] = (HALF + wa * data[i + a] + wb * data[i + b] + wc * data[i + c] + wd * data[i + d]) >> BITS;
  }
}

/** A seeded source of chance (a 32-bit counter through a mixing function), so that a run can be repeated. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed, 0x85ebca6b);
  }

  between(low: number, high: number): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return low + (((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32) * (high - low);
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  /** Bell-shaped about 0, and never beyond three deviations. */
  normal(deviation: number): number {
    return (this.between(-1, 1) + this.between(-1, 1) + this.between(-1, 1)) * deviation;
  }

  /** A factor near 1. */
  factor(deviation: number): number {
    return Math.exp(this.normal(deviation));
  }

  index(count: number): number {
    return Math.floor(this.between(0, count));
  }

  pick<T>(items: readonly T[]): T {
    return items[this.index(items.length)];
  }

  shuffled<T>(items: readonly T[]): T[] {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = this.index(i + 1);
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }
}

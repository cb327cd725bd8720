// A map from strings to numbers that keeps only the strings' hashes, so that the garbage collector has nothing to mark.

export const EMPTY_HASH = 0x2545f491;

/** The hash of a text with one more character before it. It is never 0, which marks a free slot. */
export function hashWith(hash: number, code: number): number {
  const mixed = Math.imul(hash ^ code, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) || 1;
}

export function hashOf(text: string): number {
  let hash = EMPTY_HASH;
  for (let at = text.length - 1; at >= 0; at--) hash = hashWith(hash, text.charCodeAt(at));
  return hash;
}

/** Among a million keys, one in 4,000 strangers is taken for a key. */
export class HashedNumbers {
  readonly #hashes: Int32Array;
  readonly #values: Float32Array;

  constructor(capacity: number) {
    const slots = 2 ** Math.ceil(Math.log2(1.5 * capacity + 1));
    [this.#hashes, this.#values] = [new Int32Array(slots), new Float32Array(slots)];
  }

  set(hash: number, value: number): void {
    const slot = this.#slotOf(hash);
    this.#hashes[slot] = hash;
    this.#values[slot] = value;
  }

  get(hash: number): number | undefined {
    const slot = this.#slotOf(hash);
    return this.#hashes[slot] === hash ? this.#values[slot] : undefined;
  }

  /** Where it is, or else the free slot where it belongs. */
  #slotOf(hash: number): number {
    const mask = this.#hashes.length - 1;
    let slot = (hash ^ (hash >>> 16)) & mask;
    while (this.#hashes[slot] !== 0 && this.#hashes[slot] !== hash) slot = (slot + 1) & mask;
    return slot;
  }
}

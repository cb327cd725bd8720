export const MAX_ALTERNATIVES = 4;

export interface Alternative {
  latex: string;
  confidence: number;
}

/** The first reading has `confidence`. The others share what is left over, and none may seem likelier than the first. */
export function withConfidences<T extends { share: number }>(
  ranked: T[],
  confidence: number,
): (T & { confidence: number })[] {
  const [{ share }] = ranked;
  const rest = Math.min((1 - confidence) / (1 - share + 0.01), confidence / share);
  return ranked.map((reading, at) => ({ ...reading, confidence: at === 0 ? confidence : reading.share * rest }));
}

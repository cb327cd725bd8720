import type { MathResult } from "../../export/math-schema.ts";
import { type Box, unionOf } from "../../image/geometry.ts";

/** What a picture of unknown content holds: rows of print, or one formula. */
export interface Snippet {
  size?: { width: number; height: number };
  /** The turn that was undone, in degrees clockwise. */
  rotation: number;
  isHandwritten: boolean;
  lines: { markdown: string; box: Box; confidence: number }[];
}

export function formulaSnippet({ latex, symbols, confidence, printed }: MathResult): Snippet {
  const lines = latex ? [{ markdown: `$${latex}$`, box: unionOf(symbols.map(({ box }) => box)), confidence }] : [];
  return { rotation: 0, isHandwritten: !printed, lines };
}

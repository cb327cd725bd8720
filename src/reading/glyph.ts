import type { Box } from "../image/geometry.ts";

/** One character of a line, or one thing that stands in a character's place: a blank or a fraction. */
export interface Glyph {
  /** LaTeX, where there is any, is marked off as `exam/notation.ts` describes. */
  text: string;
  /** Roughly where its middle is on the sheet. */
  x: number;
  box: Box;
  /** Whether the box is around its own ink. It is a guess where the ink runs into a neighbour's. */
  isMeasured: boolean;
  confidence: number;
  /** The recogniser's probability of a space before it. */
  spaceBefore: number;
}

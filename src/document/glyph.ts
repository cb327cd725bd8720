import type { Box } from "../image/geometry.ts";

/** `bold` is a bold letter in a formula; `choice` is a letter that stands by itself as a pupil's answer. */
export type Style = "prose" | "formula" | "bold" | "choice";

/**
 * A way into a part of a formula. A glyph's path is the steps from its line down to it: the 2 of `\frac{x^2}{4}` has
 * `numerator`, `sup`. Bars, root signs and accents are no glyphs themselves; they show in the paths of what they hold.
 */
export type Step =
  | ("sup" | "sub" | "numerator" | "denominator" | "root" | "index" | "above" | "below")
  | ("vec" | "bar" | "hat" | "dot" | "tilde" | "arc");

/** One printed or handwritten character, as it was detected. Lengths are in the picture's pixels. */
export interface Glyph {
  /** A class of the page network, or a character that the text recogniser has read in its place. */
  label: string;
  style: Style;
  path: Step[];
  box: Box;
  /** The y of the middle of its line. For a script or the part of a fraction, that is not its own middle. */
  axis: number;
  /** How high the digits of its line are. */
  digit: number;
  /** The chance that there is a glyph here at all. */
  objectness: number;
  /** The chance that its label and its path are right. */
  confidence: number;
  /** For the likeliest labels. */
  classProbabilities: ReadonlyMap<string, number>;
}

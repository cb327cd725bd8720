import type { Box } from "../../../src/image/geometry.ts";
import type { InkMap } from "../../../src/ink/draw.ts";
import type { Stroke } from "../../../src/ink/strokes.ts";

/**
 * Clean ink with its labels. The trainer lays samples over one another, and colours and photographs them anew each time.
 * A `page` has three layers: print, handwriting and grading marks. A real `paper` has only print. The other kinds have
 * one layer, to be put anywhere on a page: `writing` and `marks` are labelled, and a `scan` is real handwriting whose glyphs are not.
 */
export interface Sample {
  kind: "page" | "paper" | "writing" | "marks" | "scan";
  layers: InkMap[];
  /** As `toNumbers` gives them. */
  glyphs: number[][];
  blanks?: Stroke[];
  figures?: Box[];
  /** Where there may be printed glyphs that have no labels. */
  unknown?: Box[];
}

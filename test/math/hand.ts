// A few symbols drawn for these tests, each in a box 100 high, and formulas put together from them.
import type { Point, Stroke } from "../../src/ink/strokes.ts";

const GLYPHS: Record<string, string> = {
  "1": "8 24 30 0 29 50 28 100",
  "2": "4 24 12 8 28 0 45 5 53 22 47 44 26 72 2 98 30 97 60 98",
  "3": "6 12 24 0 44 6 49 24 38 41 22 47 42 52 55 69 48 90 27 100 3 90",
  "4": "36 0 18 32 0 64 30 65 62 63 | 44 30 43 66 42 100",
  "7": "0 3 28 2 58 0 40 48 20 100",
  x: "0 40 26 70 52 100 | 52 40 26 71 0 100",
  y: "2 42 14 72 28 98 | 54 40 32 92 18 126 6 140",
  i: "10 44 9 72 10 100 | 10 18",
  "+": "0 60 30 59 60 60 | 30 30 31 60 30 90",
  "=": "0 48 30 47 60 48 | 0 74 30 73 60 74",
};

export function glyph(label: string, left: number, top: number, scale = 1): Stroke[] {
  return GLYPHS[label].split("|").map((stroke) => {
    const values = stroke.trim().split(" ").map(Number);
    return Array.from(
      { length: values.length / 2 },
      (_, i): Point => [left + scale * values[2 * i], top + scale * values[2 * i + 1]],
    );
  });
}

/** Symbols side by side. */
export const line = (labels: string, left = 0, top = 0) =>
  [...labels].flatMap((label, i) => glyph(label, left + 95 * i, top));

const path = (...points: Point[]): Stroke => points;

export const FORMULAS = {
  "x^{2}+3=7": [...glyph("x", 0, 0), ...glyph("2", 62, -25, 0.55), ...line("+3=7", 135)],
  "\\frac{x+1}{2}": [...line("x+1"), path([-15, 130], [120, 128], [250, 130]), ...glyph("2", 90, 160)],
  "y=\\sqrt{3}": [...line("y="), path([185, 60], [202, 52], [222, 110], [245, -22], [350, -24]), ...glyph("3", 268, 0)],
  "x_{i}=4": [...glyph("x", 0, 0), ...glyph("i", 68, 72, 0.7), ...line("=4", 120)],
};

export function toInkml(strokes: readonly Stroke[]): string {
  const traces = strokes.map((stroke) => `<trace>${stroke.map((point) => point.join(" ")).join(", ")}</trace>\n`);
  return `<ink xmlns="http://www.w3.org/2003/InkML">\n${traces.join("")}</ink>\n`;
}

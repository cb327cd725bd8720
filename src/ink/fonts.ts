import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { create, type Font, type PathCommand } from "fontkit";
import type { Point, Stroke } from "./strokes.ts";

/** A character's outlines in heights of a digit, from the start of its baseline, y downward. */
export interface Letter {
  outlines: Stroke[];
  advance: number;
}

/** Gives the letters that it has. */
export type FontFile = (character: string) => Letter | undefined;

export const EM = 1.47;
const CURVE_STEPS = [1 / 3, 2 / 3, 1];
const { resolve } = createRequire(import.meta.url);

function lazily<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** A font in an npm package or at an absolute path, read when it is first needed. */
export function fontFile(path: string, weight?: number): FontFile {
  const open = lazily(() => {
    const font = create(readFileSync(resolve(path))) as Font;
    return weight ? font.getVariation({ wght: weight }) : font;
  });
  const letters = new Map<string, Letter>();
  return (character) => {
    const [font, code] = [open(), character.codePointAt(0) ?? 0];
    if (!letters.has(character) && font.hasGlyphForCodePoint(code)) {
      const { path: outline, advanceWidth } = font.glyphForCodePoint(code);
      const scale = EM / font.unitsPerEm;
      letters.set(character, { outlines: flatten(outline.commands, scale), advance: advanceWidth * scale });
    }
    return letters.get(character);
  };
}

export function firstOf(...files: FontFile[]): FontFile {
  return (character) => files.reduce<Letter | undefined>((letter, file) => letter ?? file(character), undefined);
}

export const katexFont = (name: string) => fontFile(`katex/dist/fonts/KaTeX_${name}.ttf`);

export function latinFont(family: "tinos" | "arimo", cut: "400-normal" | "400-italic" | "700-normal"): FontFile {
  const subsets = ["latin", "greek", "latin-ext"];
  return firstOf(...subsets.map((subset) => fontFile(`@fontsource/${family}/files/${family}-${subset}-${cut}.woff2`)));
}

/** A Chinese font comes in a hundred slices, with an index of the characters in each. */
export function chineseFont(family: "noto-serif-sc" | "noto-sans-sc", weight: number): FontFile {
  const folder = `@fontsource-variable/${family}`;
  const slices = lazily(() => {
    const index: Record<string, string> = JSON.parse(readFileSync(resolve(`${folder}/unicode.json`), "utf8"));
    return Object.entries(index).map(([name, ranges]) => ({
      holds: new RegExp(`[${ranges.replaceAll(",", "").replace(/(?:U\+)?([\da-f]+)/gi, "\\u{$1}")}]`, "u"),
      file: fontFile(`${folder}/files/${family}-${name.replace(/[[\]]/g, "")}-wght-normal.woff2`, weight),
    }));
  });
  return (character) =>
    slices()
      .findLast(({ holds }) => holds.test(character))
      ?.file(character);
}

function flatten(commands: PathCommand[], scale: number): Stroke[] {
  const outlines: Point[][] = [];
  for (const { command, args } of commands) {
    if (command === "closePath") continue;
    if (command === "moveTo") outlines.push([]);
    const outline = outlines[outlines.length - 1];
    const points = Array.from(
      { length: args.length / 2 },
      (_, i): Point => [args[2 * i] * scale, -args[2 * i + 1] * scale],
    );
    const controls = [...outline.slice(-1), ...points];
    outline.push(...(points.length > 1 ? CURVE_STEPS.map((t) => onCurve(controls, t)) : points));
  }
  return outlines;
}

export function onCurve(controls: Point[], t: number): Point {
  if (controls.length === 1) return controls[0];
  const nearer = controls
    .slice(1)
    .map(([x, y], i): Point => [controls[i][0] + t * (x - controls[i][0]), controls[i][1] + t * (y - controls[i][1])]);
  return onCurve(nearer, t);
}

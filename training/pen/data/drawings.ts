import { existsSync } from "node:fs";
import { join } from "node:path";
import { groupBy } from "../../../src/base/lists.ts";
import { aspectOf } from "../../../src/ink/formula.ts";
import { boundsOf, type Stroke } from "../../../src/ink/strokes.ts";
import { toStroke } from "../../../src/input/crohme.ts";
import { ALPHABET } from "../../../src/synth/pen/alphabet.ts";
import { MAX_STROKES, shapeDistance, toShape } from "../../../src/synth/pen/shape.ts";
import { type Expression, readExpressions, readJsonLines } from "../../mathnet/data/corpus.ts";

/** One real drawing of a symbol. Detexify's have no writer. */
export interface Drawing {
  label: string;
  strokes: Stroke[];
  shape: number[];
  writer?: string;
}

/** Detexify's classes that people draw just like a symbol of the alphabet. */
const LOOK_ALIKES: Record<string, string> = {
  "\\bot": "\\perp",
  "\\vartriangle": "\\triangle",
  "\\bigtriangleup": "\\triangle",
  "\\varnothing": "\\emptyset",
  "\\thickapprox": "\\approx",
  "\\thicksim": "\\sim",
  "\\varpropto": "\\propto",
  "\\Sigma": "\\sum",
  "\\setminus": "\\backslash",
  "\\dag": "\\dagger",
  "\\mathdollar": "\\$",
  "\\mathsterling": "\\pounds",
  "\\mathsection": "\\S",
  "\\hslash": "\\hbar",
  "\\Longrightarrow": "\\Rightarrow",
  "\\Longleftarrow": "\\Leftarrow",
  "\\Longleftrightarrow": "\\Leftrightarrow",
  "\\longleftrightarrow": "\\leftrightarrow",
  "\\longmapsto": "\\mapsto",
  "\\smallfrown": "\\frown",
  "\\lozenge": "\\diamond",
  "\\vDash": "\\models",
};

const HELD_OUT_WRITERS = 20;
const EXPRESSIONS_TO_HOLD_OUT = 30;
/** A way to write a symbol counts if this share of its drawings have that number of strokes. */
const MIN_FORM_SHARE = 0.06;
/** Anyone could draw for Detexify. This share of a symbol's drawings, the least like any other, is left out. */
const STRAY_SHARE = 0.12;
/** Longer root signs are left out: the layout draws the bar out to any length. */
const MAX_ROOT_ASPECT = 1.8;

/** The expressions of a training folder, parted into those the generator learns from and 20 writers it never sees. */
export function splitWriters(folder: string): { training: Expression[]; heldOut: Expression[][] } {
  const expressions = readExpressions(folder);
  const prolific = [...groupBy(expressions, ({ writer }) => writer)]
    .filter(([writer, written]) => writer !== undefined && written.length >= EXPRESSIONS_TO_HOLD_OUT)
    .sort(([a = ""], [b = ""]) => (a < b ? -1 : 1))
    .map(([, written]) => written);
  // A small folder has no writers to spare.
  const heldOut = prolific.length >= 3 * HELD_OUT_WRITERS ? prolific.slice(0, HELD_OUT_WRITERS) : [];
  const hidden = new Set(heldOut.flat());
  return { training: expressions.filter((expression) => !hidden.has(expression)), heldOut };
}

/** Every drawing that the pen learns from. */
export function readDrawings(folder: string): Drawing[] {
  const inFormulas = splitWriters(folder).training.flatMap(({ glyphs, writer, id }) =>
    // Where the writer is unknown, one expression is still in one hand.
    glyphs.map((glyph) => ({ ...glyph, writer: writer ?? id })),
  );
  const drawings = drawable([...inFormulas, ...readLone(folder, "letters"), ...readLone(folder, "symbols")]);
  return [...groupBy(drawings, ({ label }) => label).values()].flatMap((ofSymbol) =>
    [...groupBy(ofSymbol, ({ strokes }) => strokes.length).values()]
      .filter((form) => form.length >= MIN_FORM_SHARE * ofSymbol.length)
      .flatMap(withoutStrays),
  );
}

/** The drawings of the writers that the pen never sees. */
export function readHeldOut(folder: string): Drawing[] {
  const expressions = splitWriters(folder).heldOut.flat();
  return drawable(expressions.flatMap(({ glyphs, writer }) => glyphs.map((glyph) => ({ ...glyph, writer }))));
}

function drawable(drawings: Omit<Drawing, "shape">[]): Drawing[] {
  return drawings
    .filter(({ label, strokes }) => ALPHABET.has(label) && strokes.length <= MAX_STROKES)
    .filter(({ label, strokes }) => label !== "\\sqrt" || aspectOf(boundsOf(strokes)) < MAX_ROOT_ASPECT)
    .map((drawing): Drawing => ({ ...drawing, shape: toShape(drawing.strokes) }));
}

function readLone(folder: string, name: string): Omit<Drawing, "shape">[] {
  const path = join(folder, `${name}.jsonl.gz`);
  const records = existsSync(path) ? readJsonLines<{ label: string; strokes: number[][]; writer?: string }>(path) : [];
  return records.map(({ label, strokes, writer }) => ({
    label: LOOK_ALIKES[label] ?? label,
    strokes: strokes.map(toStroke),
    writer,
  }));
}

function withoutStrays(form: Drawing[]): Drawing[] {
  const loneliness = (drawing: Drawing) =>
    Math.min(...form.map((other) => (other === drawing ? Infinity : shapeDistance(drawing.shape, other.shape))));
  const anonymous = form
    .filter(({ writer }) => writer === undefined)
    .map((drawing) => ({ drawing, distance: loneliness(drawing) }))
    .sort((a, b) => b.distance - a.distance);
  const strays = new Set(anonymous.slice(0, Math.ceil(STRAY_SHARE * anonymous.length)).map(({ drawing }) => drawing));
  return form.filter((drawing) => !strays.has(drawing));
}

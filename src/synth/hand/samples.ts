import { InputError } from "../../base/errors.ts";
import type { MathResult } from "../../export/math-schema.ts";
import type { Raster } from "../../image/raster.ts";
import type { Glyph } from "../../ink/formula.ts";
import type { Stroke } from "../../ink/strokes.ts";
import { type Input, readInput } from "../../input/bytes.ts";
import { parseCrohme, toStroke } from "../../input/crohme.ts";
import { pageFormatOf } from "../../input/format.ts";
import { toPenStrokes } from "../../input/stroke-json.ts";
import { decodeText } from "../../input/text.ts";
import type { MathInput } from "../../input/writing.ts";
import { openWriting } from "../../input/writing.ts";
import { lineCropsOf } from "../../recognition/words/line-crops.ts";
import { openPicture } from "../../recognition/words/samples.ts";
import { UnwritableError } from "../errors.ts";
import { labelOfCharacter } from "../notation/labels.ts";
import { ALPHABET } from "../pen/alphabet.ts";
import { parseStyle, type Style } from "./style.ts";

type Strokes = Exclude<MathInput, Input>;

/** A file's path or content (InkML, stroke JSON, an image or a saved style), or strokes. With a label, they are one symbol. */
export type StyleSample = Input | (Strokes & { label?: string });

export type Recognise = (input: MathInput) => Promise<MathResult>;

/** What a sample shows of a hand: symbols for the pen, and from a picture, lines for the brush. */
export interface Hand {
  glyphs: Glyph[];
  lineCrops?: Raster[];
}

/** The hand in a sample of handwriting, or the style that it holds. Ink that names no symbols is recognised. */
export async function readSample(sample: StyleSample, recognise: Recognise): Promise<Hand | Style> {
  if (typeof sample === "object" && "strokes" in sample) return { glyphs: await fromStrokes(sample, recognise) };
  const bytes = await readInput(sample);
  if (pageFormatOf(bytes)) return fromPicture(bytes, recognise);
  const text = decodeText(bytes).trimStart();
  const json = jsonOrNothing(text);
  if (json && "writers" in json) return parseStyle(json);
  if (json && "strokes" in json) return { glyphs: await fromStrokes(json as Strokes, recognise) };
  const labelled = text.startsWith("<") ? labelledInkml(text) : [];
  if (labelled.length > 0) return { glyphs: labelled };
  const writing = await openWriting(bytes);
  const strokes = "strokes" in writing ? writing.strokes.map(({ points }) => points) : [];
  return { glyphs: glyphsOf(await recognise(bytes), strokes) };
}

async function fromPicture(bytes: Uint8Array, recognise: Recognise): Promise<Hand> {
  const lineCrops = (await lineCropsOf((await openPicture(bytes)).pixels)).map(({ ink }) => ink);
  try {
    const result = await recognise(bytes);
    return { glyphs: glyphsOf(result, result.traced ?? []), lineCrops };
  } catch (error) {
    // Joined-up writing may hold no symbol, or too many strokes for a formula, and still shows a hand.
    if (error instanceof InputError && lineCrops.length > 0) return { glyphs: [], lineCrops };
    throw error;
  }
}

async function fromStrokes(ink: Strokes & { label?: unknown }, recognise: Recognise): Promise<Glyph[]> {
  const strokes = toPenStrokes(ink).map(({ points }) => points);
  if (typeof ink.label !== "string") return glyphsOf(await recognise(ink), strokes);
  const label = labelOfCharacter(ink.label);
  if (!ALPHABET.has(label)) throw new UnwritableError(`the pen cannot learn from ${label}`, label);
  return inked([{ label, strokes }]);
}

function glyphsOf({ symbols }: MathResult, strokes: Stroke[]): Glyph[] {
  return inked(symbols.map(({ label, strokes: indices }) => ({ label, strokes: indices.map((i) => strokes[i]) })));
}

function inked(glyphs: Glyph[]): Glyph[] {
  const drawn = glyphs
    .map(({ label, strokes }) => ({ label, strokes: strokes.filter((stroke) => stroke.length > 0) }))
    .filter(({ strokes }) => strokes.length > 0);
  if (drawn.length === 0) throw new InputError("empty", "it holds no handwriting");
  return drawn;
}

function labelledInkml(text: string): Glyph[] {
  try {
    const { symbols, strokes } = parseCrohme("", text);
    return inked(
      symbols.map(({ label, strokes: indices }) => ({ label, strokes: indices.map((i) => toStroke(strokes[i])) })),
    );
  } catch (error) {
    // If the file is broken rather than unlabelled, reading it as plain ink will say how.
    if (error instanceof InputError) return [];
    throw error;
  }
}

function jsonOrNothing(text: string): object | undefined {
  try {
    return text.startsWith("{") ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

import { ModelError } from "../../base/errors.ts";
import type { Span } from "../../document/spans.ts";
import { merged, textSpans } from "../../document/spans.ts";
import { type Box, heightOf, widthOf } from "../../image/geometry.ts";
import { crop, type Raster, resize, toGrey } from "../../image/raster.ts";
import type { Model } from "../../runtime/model.ts";
import type { OcrFiles } from "./files.ts";
import { toTensor } from "./tensor.ts";

/** The height of the line crops that every PP-OCR recogniser reads. */
export const LINE_HEIGHT = 48;
/** The bundled one reads Chinese as well at this height, in two thirds of the time. */
export const LOW_LINE_HEIGHT = 32;
const [MIN_LINE_WIDTH, MAX_LINE_WIDTH] = [48, 4000];
/** A step whose blank is less likely than this holds a character. */
const MAX_BLANK = 0.7;
/** And the likeliest of the characters that share the rest must have this much. */
const LEAST_HESITANT = 0.08;
/** PP-OCR seldom gives a space outright, so this much of one counts. */
const LEAST_SPACE = 0.1;
/** The alternatives that a symbol keeps, and the longer list from which a language model may choose. */
export const [MAX_ALTERNATIVES, LEAST_ALTERNATIVE] = [3, 0.01];
const [MAX_CANDIDATES, LEAST_CANDIDATE] = [12, 0.0003];

export interface Character {
  text: string;
  /** Roughly where its middle is, along the line crop. */
  x: number;
  confidence: number;
  /** The highest probability of a space between it and the character before. */
  spaceBefore: number;
  /** The other characters that are likely in its place, likeliest first. */
  alternatives: { text: string; probability: number }[];
}

export function textOf(characters: readonly Character[]): string {
  return characters
    .map(({ text, spaceBefore }, at) => (at > 0 && spaceBefore > LEAST_SPACE ? ` ${text}` : text))
    .join("");
}

/** The same as spans, with no boxes. */
export function spansOfCharacters(characters: readonly Character[]): Span[] {
  const spans = characters.flatMap(({ text, confidence, alternatives, spaceBefore }, at) => [
    ...textSpans(at > 0 && spaceBefore > LEAST_SPACE ? " " : ""),
    ...textSpans(text, { source: "ocr", probability: confidence, alternatives: likeliest(alternatives) }),
  ]);
  return merged(spans);
}

const likeliest = (alternatives: Character["alternatives"]) =>
  alternatives.filter(({ probability }) => probability >= LEAST_ALTERNATIVE).slice(0, MAX_ALTERNATIVES);

export type Recogniser = (lineCrop: Raster) => Promise<Character[]>;

/** Reads grey line crops, of either height, that hold one line each. */
export function createRecogniser(model: Model, { alphabet, isBundled }: OcrFiles): Recogniser {
  return async (given) => {
    const zoom = isBundled ? 1 : LINE_HEIGHT / given.height;
    const lineCrop = await resize(given, zoom * given.width, zoom * given.height);
    const width = Math.max(MIN_LINE_WIDTH, Math.ceil(lineCrop.width / 8) * 8);
    const [{ data, dims }] = Object.values(await model.run([toTensor(lineCrop, width, lineCrop.height)]));
    const [, steps, classes] = dims;
    if (classes !== alphabet.length) {
      throw new ModelError(
        `the recogniser knows ${classes - 2} characters, but its dictionary has ${alphabet.length - 2}`,
      );
    }
    return decodeGreedily(data as Float32Array, alphabet, width / steps / zoom);
  };
}

/** Reads the line in a box as it stands. */
export async function readPlainly(picture: Raster, box: Box, recognise: Recogniser): Promise<Character[]> {
  const columns = Math.min(MAX_LINE_WIDTH, (widthOf(box) * LINE_HEIGHT) / heightOf(box));
  return recognise(await resize(toGrey(crop(picture, box)), columns, LINE_HEIGHT));
}

/** CTC decoding of [steps, classes] probabilities: the best class of each step, less repeats and blanks. */
export function decodeGreedily(
  probabilities: Float32Array,
  alphabet: readonly string[],
  stepWidth: number,
): Character[] {
  const characters: Character[] = [];
  const space = alphabet.length - 1;
  let previous = 0;
  let spaceBefore = 0;
  for (let step = 0; step * alphabet.length < probabilities.length; step++) {
    const row = probabilities.subarray(step * alphabet.length, (step + 1) * alphabet.length);
    let best = 0;
    for (let i = 1; i < row.length; i++) if (row[i] > row[best]) best = i;
    if (best === 0 || best === space) best = hesitantCharacter(row) ?? best;
    if (best === 0 || best === space) {
      spaceBefore = Math.max(spaceBefore, row[space]);
    } else if (best === previous) {
      const last = characters[characters.length - 1];
      if (row[best] > last.confidence) Object.assign(last, scoresOf(best, row, alphabet));
      last.x += stepWidth / 2;
    } else {
      characters.push({
        text: alphabet[best],
        x: (step + 0.5) * stepWidth,
        spaceBefore,
        ...scoresOf(best, row, alphabet),
      });
      spaceBefore = 0;
    }
    previous = best;
  }
  return characters;
}

function scoresOf(best: number, row: Float32Array, alphabet: readonly string[]) {
  const alternatives: Character["alternatives"] = [];
  // The first class is the blank, and the last the space.
  for (let i = 1; row[best] < 1 - LEAST_CANDIDATE && i < row.length - 1; i++)
    if (i !== best && row[i] >= LEAST_CANDIDATE) alternatives.push({ text: alphabet[i], probability: row[i] });
  alternatives.sort((a, b) => b.probability - a.probability);
  return { confidence: row[best], alternatives: alternatives.slice(0, MAX_CANDIDATES) };
}

/** The likeliest character, if the blank only won because several characters shared the rest of the probability. */
function hesitantCharacter(row: Float32Array): number | undefined {
  if (row[0] + row[row.length - 1] > MAX_BLANK) return undefined;
  let best = 1;
  for (let i = 2; i < row.length - 1; i++) if (row[i] > row[best]) best = i;
  return row[best] > LEAST_HESITANT ? best : undefined;
}

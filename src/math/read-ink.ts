// From prepared ink to its finished reading: lines, symbols, words and LaTeX.
import { pointsOf } from "../lib/ink/cut.ts";
import { boundsOf } from "../lib/ink/strokes.ts";
import { writeLatex } from "../lib/latex/write.ts";
import type { Recogniser } from "../lib/ocr/recognise.ts";
import type { ModelLoader } from "../lib/runtime/model.ts";
import type { Ink } from "./networks.ts";
import { readInPieces } from "./pieces.ts";
import type { MathRecogniser, Recognition } from "./recogniser.ts";
import { withWords } from "./words.ts";

export interface InkReaders {
  recogniser: MathRecogniser;
  load: ModelLoader;
  /** For words. */
  recognise: Recogniser;
  warn?(message: string): void;
}

export async function readInk(ink: Ink, readers: InkReaders): Promise<Recognition & { latex: string }> {
  const { recogniser, load, recognise, warn } = readers;
  const symbols = await readInPieces(
    ink,
    (piece) => recogniser.read(piece, load),
    (strokes) => warn?.(`${strokes} strokes are too many for one formula, so they were read in pieces`),
  );
  const reading = await withWords(symbols, boxesOf(symbols, ink), ink.pixels, recognise);
  return { ...reading, latex: writeLatex(reading.tree, boxesOf(reading, ink)) };
}

function boxesOf({ groups, parts }: Recognition, { strokes }: Ink) {
  return groups.map((group) =>
    group.length > 0 ? boundsOf(group.map((at) => pointsOf(strokes, parts[at]))) : undefined,
  );
}

import { InputError } from "../base/errors.ts";
import type { Box } from "../image/geometry.ts";
import { boundsOf } from "../ink/strokes.ts";
import type { Input } from "./bytes.ts";
import { PAGE_FORMATS, pageFormatOf, SIGNATURE_BYTES } from "./format.ts";
import { parseInkml } from "./inkml.ts";
import type { PageImage } from "./page-image.ts";
import { openPages } from "./pages.ts";
import type { PenStroke } from "./pen-strokes.ts";
import { parseStrokeJson } from "./stroke-json.ts";
import { decodeText } from "./text.ts";

/** A file's path or content (an image, InkML or stroke JSON), or strokes as lists of `[x, y]` points. */
export type MathInput = Input | { strokes: readonly (readonly (readonly number[])[])[] };

/** Handwriting as it was uploaded: a pen's strokes, or the first of a file's pictures. */
export type Writing = { strokes: PenStroke[] } | { image: PageImage; pageCount: number };

/** Reads an image, a PDF, InkML or stroke JSON. The file's content shows which it is. */
export async function openWriting(bytes: Uint8Array): Promise<Writing> {
  const opening = decodeText(bytes.subarray(0, SIGNATURE_BYTES)).trimStart()[0];
  if (opening === "<") return { strokes: parseInkml(decodeText(bytes)).strokes };
  if (opening === "{" || opening === "[") return { strokes: parseStrokeJson(decodeText(bytes)) };
  if (!pageFormatOf(bytes)) {
    const expected = ["InkML", "stroke JSON", ...PAGE_FORMATS].join(", ");
    throw new InputError("unsupported-format", `the file is neither ink nor an image (expected ${expected})`);
  }
  const pages = await openPages(bytes);
  try {
    return { image: await pages.read(0), pageCount: pages.count };
  } finally {
    pages.close();
  }
}

export function extentOf(writing: Writing): Box {
  if ("image" in writing) return [0, 0, writing.image.width, writing.image.height];
  const box = boundsOf(writing.strokes.map(({ points }) => points));
  return Number.isFinite(box[0]) ? box : [0, 0, 0, 0];
}

// The local patcher's source of edits: doubtful lines are cut from the sheet and looked at again, at another size.

import { sum } from "../../base/stats.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import type { Piece } from "../questions/notation.ts";
import type { Edit } from "./patches.ts";
import { symbolsOf } from "../comparable.ts";
import type { PrintReader } from "../../recognition/text/formulas.ts";
import { readLines } from "../../recognition/text/lines.ts";
import { separateInks } from "../../recognition/text/print.ts";
import { axisAt } from "../../recognition/text/line-crop.ts";
import { moved, pooled, xOf } from "../../recognition/glyphs/glyph.ts";
import type { PageNetwork } from "../../recognition/glyphs/network.ts";
import { type Box, pixelBox, widthOf } from "../../image/geometry.ts";
import { crop, type Raster } from "../../image/raster.ts";
import type { Recogniser } from "../../recognition/ocr/recognise.ts";

const ZOOM = 1.2;
/** How many text heights of lines a page may have read again. */
const WIDTH_A_PAGE = 180;
/** In text heights: the paper around a line that is cut out with it. */
const MARGIN = { side: 1.2, above: 0.7 };

export interface Readers {
  pageNetwork: PageNetwork;
  isChinese: boolean;
  recognise: Recogniser;
  readPrint?: PrintReader;
}

/** The expected number of wrong symbols. */
const doubtIn = (pieces: Piece[]): number =>
  sum(pieces.map(({ text, confidence }) => (1 - confidence) * symbolsOf(text).length));

/** The most doubtful of a page's lines for their length, as many as there is time for. */
export function linesWorthReadingAgain(lines: DocumentNode<"line">[]): DocumentNode<"line">[] {
  const cost = ({ place }: DocumentNode<"line">) => widthOf(place) + 2 * MARGIN.side;
  const doubtful = lines.filter(({ glyphs }) => glyphs !== undefined);
  let left = WIDTH_A_PAGE;
  return doubtful
    .sort((a, b) => doubtIn(b.pieces ?? []) / cost(b) - doubtIn(a.pieces ?? []) / cost(a))
    .filter((line) => {
      left -= cost(line);
      return left > 0;
    });
}

/** Reads a line from its first glyphs and a second reading at them, pooled. */
export async function readAgain(
  line: DocumentNode<"line">,
  sheet: Raster,
  unit: number,
  { pageNetwork, ...readers }: Readers,
): Promise<Piece[]> {
  const [left, top, right, bottom] = line.extent ?? line.place;
  const places: Box = [left - MARGIN.side, top - MARGIN.above, right + MARGIN.side, bottom + MARGIN.above];
  const box = pixelBox(places.map((edge) => edge * unit) as Box, sheet);
  const picture = crop(sheet, box);
  const predictions = await pageNetwork(picture, unit / ZOOM);
  const first = (line.glyphs ?? []).map((glyph) => moved(glyph, 1, -box[0], -box[1]));
  const second = predictions.printed.filter(
    (glyph) =>
      xOf(glyph) > first[0].box[0] - unit &&
      xOf(glyph) < picture.width - unit / 4 &&
      Math.abs(glyph.axis - axisAt(first, xOf(glyph))) < 0.45 * unit,
  );
  const { greyscale } = await separateInks(picture, predictions);
  const lines = await readLines(pooled(first, second), { page: greyscale, ...readers }, (cause) => {
    // Half a second reading would patch the other half away.
    throw new Error(cause);
  });
  return lines.sort((a, b) => a.box[0] - b.box[0]).flatMap(({ pieces }) => pieces);
}

/** The small edits that turn one reading of a line into another. Spaces are no difference. */
export function editsBetween(first: Piece[], second: Piece[]): Edit[] {
  const textOf = (some: Piece[]) => some.map(({ text }) => text).join("");
  const edits: Edit[] = [];
  let [i, j] = [0, 0];
  for (const [nextI, nextJ] of [...agreements(first, second), [first.length, second.length]]) {
    const [before, after] = [textOf(first.slice(i, nextI)), textOf(second.slice(j, nextJ))];
    if (before !== after) edits.push({ lead: textOf(first.slice(Math.max(0, i - 1), i)).trimStart(), before, after });
    [i, j] = [nextI + 1, nextJ + 1];
  }
  return edits;
}

/** The indices of the longest common run of pieces, spaces aside. */
function agreements(first: Piece[], second: Piece[]): [number, number][] {
  const lengths = Array.from({ length: first.length + 1 }, () => new Int32Array(second.length + 1));
  const isSame = (i: number, j: number) => first[i].text.trim() === second[j].text.trim();
  for (let i = first.length - 1; i >= 0; i--) {
    for (let j = second.length - 1; j >= 0; j--)
      lengths[i][j] = isSame(i, j) ? lengths[i + 1][j + 1] + 1 : Math.max(lengths[i + 1][j], lengths[i][j + 1]);
  }
  const pairs: [number, number][] = [];
  for (let i = 0, j = 0; i < first.length && j < second.length; ) {
    if (isSame(i, j)) pairs.push([i++, j++]);
    else if (lengths[i + 1][j] >= lengths[i][j + 1]) i++;
    else j++;
  }
  return pairs;
}

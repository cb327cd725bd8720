// The local patcher's source of edits: doubtful lines are cut from the sheet and read again, at another size.

import { maxBy, sum } from "../../base/stats.ts";
import { agreements, isSameAtom } from "../../document/edits.ts";
import { joinLines } from "../../document/join.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import type { Span, Spans, TextSymbol } from "../../document/spans.ts";
import { mapSymbols, merged, spacedAtomsOf, symbolsIn } from "../../document/spans.ts";
import { type Box, centreOf, pixelBox, shiftBox, widthOf } from "../../image/geometry.ts";
import { mappingOf } from "../../image/mesh.ts";
import { crop } from "../../image/raster.ts";
import { locateSymbols } from "../../recognition/dewarp/placement.ts";
import { moved, pooled, xOf } from "../../recognition/glyphs/glyph.ts";
import type { PageNetwork } from "../../recognition/glyphs/network.ts";
import type { Recogniser } from "../../recognition/ocr/recognise.ts";
import type { PrintReader } from "../../recognition/text/formulas.ts";
import { axisAt } from "../../recognition/text/line-crop.ts";
import { readLines } from "../../recognition/text/lines.ts";
import { separateInks } from "../../recognition/text/print.ts";
import type { OpenSheet } from "./crops.ts";
import { seenSigns } from "./evidence.ts";
import type { Edit } from "./patches.ts";

/** At another size, the page network makes other mistakes. */
const ZOOM = 1.2;
/** In text heights: a glyph further off the line's middle belongs to the next. */
const ON_LINE = 0.45;
/** How many text heights of lines a page may have read again. */
const WIDTH_A_PAGE = 180;
/** In text heights: the paper around a line that is cut out with it. */
const MARGIN = { side: 1.2, above: 0.7 };

/** In pixels: how far two readings may place one symbol apart. */
const SAME_PLACE = 4;

export interface Readers {
  pageNetwork: PageNetwork;
  isChinese: boolean;
  recognise: Recogniser;
  readPrint?: PrintReader;
}

/** The expected number of wrong symbols. */
const doubtIn = (line: DocumentNode<"line">): number => sum(seenSigns([line]).map(({ confidence }) => 1 - confidence));

/** The most doubtful of a page's lines for their length, as many as there is time for. */
export function linesWorthReadingAgain(lines: DocumentNode<"line">[]): DocumentNode<"line">[] {
  const cost = ({ place }: DocumentNode<"line">) => widthOf(place) + 2 * MARGIN.side;
  const doubtful = lines.filter(({ glyphs }) => glyphs !== undefined);
  let left = WIDTH_A_PAGE;
  return doubtful
    .sort((a, b) => doubtIn(b) / cost(b) - doubtIn(a) / cost(a))
    .filter((line) => {
      left -= cost(line);
      return left > 0;
    });
}

/** Reads a line from its first glyphs and a second reading at them, pooled. */
export async function readAgain(
  line: DocumentNode<"line">,
  { pixels: sheet, textHeight: unit, toUpload, ...upload }: OpenSheet,
  { pageNetwork, ...readers }: Readers,
): Promise<Span[]> {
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
      Math.abs(glyph.axis - axisAt(first, xOf(glyph))) < ON_LINE * unit,
  );
  const { greyscale } = await separateInks(picture, predictions);
  const lines = await readLines(pooled(first, second), { page: greyscale, ...readers }, (cause) => {
    // Half a second reading would patch the other half away.
    throw new Error(cause);
  });
  const spans = joinLines(lines.sort((a, b) => a.box[0] - b.box[0]).map((one) => one.spans));
  const inSheet = mapSymbols(spans, (symbol) => ({
    ...symbol,
    inSheet: symbol.inSheet && shiftBox(symbol.inSheet, box[0], box[1]),
  }));
  return toUpload ? locateSymbols(inSheet, mappingOf(toUpload), upload) : inSheet;
}

/**
 * A line after its second reading, and the small edits that led there. Spaces are no difference. Where the two readings
 * agree, the first's symbols stay and take the second's probabilities.
 */
export function reconcile(firstReading: Spans, secondReading: Spans): { spans: Span[]; edits: Edit[] } {
  const [first, second] = [firstReading, secondReading].map(spacedAtomsOf);
  const inked = (atoms: Span[]) => atoms[atoms.length - 1];
  const pairs = agreements(first, second, (a, b) => isSameAtom(inked(a), inked(b)));
  const [spans, edits]: [Span[], Edit[]] = [[], []];
  let [i, j] = [0, 0];
  for (const [nextI, nextJ] of [...pairs, [first.length, second.length]]) {
    const [before, after] = [first.slice(i, nextI).flat(), second.slice(j, nextJ).flat()];
    const neighbour = i > 0 ? ({ atom: inked(first[i - 1]), side: "left" } as const) : undefined;
    if (before.length + after.length > 0) edits.push({ before, after, neighbour });
    markDisputed(
      symbolsIn(after),
      symbolsIn(before.length > 0 ? before : first.slice(Math.max(0, i - 1), i + 1).flat()),
    );
    spans.push(...after, ...(first[nextI] ?? []));
    if (nextI < first.length) takeProbabilities(inked(first[nextI]), inked(second[nextJ]));
    [i, j] = [nextI + 1, nextJ + 1];
  }
  return { spans: merged(spans), edits };
}

/** A new symbol takes the measures of the ink from the nearest that it replaces. One of the same text is not in dispute. */
function markDisputed(symbols: TextSymbol[], earlier: TextSymbol[]): void {
  const xOf = ({ inSheet }: TextSymbol) => (inSheet ? centreOf(inSheet)[0] : -Infinity);
  for (const symbol of symbols.filter(({ inSheet }) => inSheet)) {
    const distanceTo = (other: TextSymbol) => Math.abs(xOf(other) - xOf(symbol));
    symbol.ink = maxBy(earlier, (other) => -distanceTo(other))?.ink;
    if (!earlier.some((other) => other.text === symbol.text && distanceTo(other) < SAME_PLACE))
      symbol.isDisputed = true;
  }
}

function takeProbabilities(atom: Span, from: Span): void {
  const others = symbolsIn([from]);
  for (const [at, symbol] of symbolsIn([atom]).entries()) {
    const { probability, alternatives } = others[at]?.text === symbol.text ? others[at] : symbol;
    Object.assign(symbol, { probability, alternatives });
  }
}

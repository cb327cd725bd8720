// A born-digital page's glyphs: its layer's wherever they can be trusted, and the page network's for all other ink.

import type { Glyph } from "../../document/glyph.ts";
import { BoxIndex } from "../../image/box-index.ts";
import {
  areaOf,
  type Box,
  centreOf,
  contains,
  grow,
  heightOf,
  pixelBox,
  sharedArea,
  widthOf,
} from "../../image/geometry.ts";
import { crop, type Raster, resize } from "../../image/raster.ts";
import type { SheetLayer } from "../dewarp/digital.ts";
import type { Item } from "../glyphs/grids.ts";
import type { PagePredictions } from "../glyphs/network.ts";
import type { Recogniser } from "../ocr/recognise.ts";
import { atomsOf } from "./atoms.ts";
import { decodeCharacters } from "./encodings.ts";
import { withMarks } from "./marks.ts";
import { withStructure } from "./structure.ts";
import { trustedAmong } from "./trust.ts";

/** In the page without its text, anything lighter is paper. */
const PAPER = 200;
/** A glyph with more than this share of its box on the layer's characters is one of them, or a part of one. */
const MOST_COVERED = 0.4;

/** Where a page without its text is bare, its ink is text, and so print, whatever the page network took it for. */
export async function withTextAsPrint(predictions: PagePredictions, { artwork }: SheetLayer): Promise<PagePredictions> {
  const { width, height, data: masks } = predictions.softMasks;
  const { data } = await resize(artwork, width, height);
  for (let at = 0; at < data.length; at++) {
    if (data[at] <= PAPER) continue;
    masks[3 * at] = 255;
    masks[3 * at + 1] = masks[3 * at + 2] = 0;
  }
  return { ...predictions, written: predictions.written.filter(({ box }) => holdsInk(artwork, box)) };
}

/** The page network takes a stretch of an upright rule for a bar or a bracket. */
function isOnFrame({ box, digit }: Glyph, { frames, artwork }: SheetLayer): boolean {
  const beyond: Box[] = [
    [box[0], box[1] - digit, box[2], box[1] - digit / 2],
    [box[0], box[3] + digit / 2, box[2], box[3] + digit],
  ];
  const isUpright = widthOf(box) < heightOf(box) / 2;
  return (
    isUpright &&
    frames.some((frame) => sharedArea(frame, box) > 0) &&
    holdsInk(artwork, box) &&
    beyond.some((end) => holdsInk(artwork, pixelBox(end, artwork)))
  );
}

const holdsInk = (picture: Raster, box: Box): boolean => crop(picture, box).data.some((level) => level <= PAPER);

/** `explained` are the boxes of all that the layer accounts for. */
export async function withLayer(seen: readonly Glyph[], layer: SheetLayer, page: Raster, recognise: Recogniser) {
  const trusted = await trustedAmong(decodeCharacters(layer.characters), seen, page, recognise);
  const { glyphs, explained } = withStructure(atomsOf(withMarks(trusted, layer)), layer);
  const index = new BoxIndex([
    ...trusted,
    ...layer.rules.filter((rule) => explained.some((box) => contains(box, centreOf(rule)))).map((box) => ({ box })),
  ]);
  const isCovered = ({ box }: Glyph) => {
    const near = [...new Set(index.near(box))].map((other) => grow(other.box, 1));
    return near.reduce((area, other) => area + sharedArea(other, box), 0) > MOST_COVERED * areaOf(box);
  };
  const unexplained = { ...page, data: page.data.slice() };
  for (const { box } of trusted) {
    const [left, top, right, bottom] = pixelBox(grow(box, 1), page);
    for (let y = top; y < bottom; y++) unexplained.data.fill(255, y * page.width + left, y * page.width + right);
  }
  const others: Item[] = seen.filter(
    (glyph) => !isCovered(glyph) && holdsInk(unexplained, glyph.box) && !isOnFrame(glyph, layer),
  );
  return { glyphs: [...glyphs, ...others], explained: [...explained, ...glyphs.map(({ box }) => box)] };
}

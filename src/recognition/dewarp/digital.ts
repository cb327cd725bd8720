// A page that was never on paper is flat already, and its text layer gives the size of its text.
import { median } from "../../base/stats.ts";
import { components } from "../../image/components.ts";
import { type Box, cornersOf, heightOf, widthOf } from "../../image/geometry.ts";
import { darkOnLight } from "../../image/polarity.ts";
import { type Raster, resize } from "../../image/raster.ts";
import type { LayerCharacter } from "../../input/pdf/characters.ts";
import type { TextLayer } from "../../input/pdf/text-layer.ts";
import { READING, type Sheet } from "./sheet.ts";
import { scaling } from "./view.ts";

/** A text layer in the pixels of its sheet. */
export interface SheetLayer {
  characters: LayerCharacter[];
  /** The page without its text, in grey. */
  artwork: Raster;
  /** The level lines that stand alone in that: bars of fractions and roots, underlines and blanks. */
  rules: Box[];
  /** The root signs that are drawn, and not set as characters, each with its bar. */
  rootSigns: Box[];
  /** The marks that are as small as a full stop. */
  dots: Box[];
  /** The marks that are taller than any bracket: frames, and the rules between columns. */
  frames: Box[];
}

/** With fewer characters, or with more of its area under a picture, a page may be a scan that was given a header. */
const [FEWEST_CHARACTERS, MOST_PICTURE] = [8, 0.5];
/** A character's height, in ems. */
const TEXT_HEIGHT = 0.95;
/** A hairline that falls between two rows of pixels is this pale. A scan's paper is seldom pure white. */
const [RULE_LEVEL, WHITE] = [215, 254];
/** In ems: the thickest rule and the shortest, and the least and most height of a root sign. */
const [THICKEST, SHORTEST, LOWEST_ROOT, HIGHEST_ROOT] = [0.16, 0.25, 0.6, 4];
/** In ems. */
const [TALLEST_BRACKET, LARGEST_DOT] = [9, 0.3];

/** Undefined for a page that has too little text of its own, and must be treated as a photo. */
export async function digitalSheet(shown: Raster, layer: TextLayer): Promise<Sheet | undefined> {
  const { characters, artwork } = layer;
  if (characters.length < FEWEST_CHARACTERS || isMostlyPicture(layer)) return undefined;
  const em = median(characters.map(({ size }) => size));
  const zoom = Math.min(
    READING.textHeight / (TEXT_HEIGHT * em),
    Math.sqrt(READING.maxPixels / (shown.width * shown.height)),
  );
  const scaled = (picture: Raster) => resize(picture, picture.width * zoom, picture.height * zoom);
  const inSheet = (box: Box) => box.map((edge) => edge * zoom) as Box;
  const [photo, bare] = await Promise.all([scaled(shown), scaled(artwork)]);
  const marks = components(artwork, 0, RULE_LEVEL);
  return {
    photo,
    lit: layer.print === shown ? photo : darkOnLight(await scaled(layer.print)),
    outline: cornersOf([0, 0, photo.width, photo.height]),
    transform: scaling(zoom),
    rotation: 0,
    textHeight: TEXT_HEIGHT * em * zoom,
    printSamples: characters.slice(0, 1).map(({ box }) => inSheet(box)),
    layer: {
      characters: characters.map(({ box, advance, baseline, size, ...rest }) => ({
        ...rest,
        box: inSheet(box),
        advance: [advance[0] * zoom, advance[1] * zoom],
        baseline: baseline * zoom,
        size: size * zoom,
      })),
      artwork: bare,
      rules: marks.flatMap(({ box }) =>
        heightOf(box) <= THICKEST * em && widthOf(box) > SHORTEST * em ? [inSheet(box)] : [],
      ),
      dots: marks.flatMap(({ box }) =>
        Math.max(widthOf(box), heightOf(box)) <= LARGEST_DOT * em ? [inSheet(box)] : [],
      ),
      frames: marks.flatMap(({ box }) => (heightOf(box) > TALLEST_BRACKET * em ? [inSheet(box)] : [])),
      rootSigns: marks.flatMap(({ box }) => (isRootSign(box, artwork, em) ? [inSheet(box)] : [])),
    },
  };
}

/** In ems squared: about what a character takes up, with its share of the space between lines. */
const ROOM_OF_CHARACTER = 2;

/** A tinted or patterned ground is no scan if text fills a fair part of it. */
function isMostlyPicture({ artwork: { data }, characters }: TextLayer): boolean {
  let [pictured, text] = [0, 0];
  for (let at = 0; at < data.length; at++) if (data[at] < WHITE) pictured++;
  for (const { size } of characters) text += ROOM_OF_CHARACTER * size * size;
  return pictured > MOST_PICTURE * data.length && text < (1 - MOST_PICTURE) ** 3 * pictured;
}

/** A mark with a line along the top of its right half, and nothing under that line. */
function isRootSign(box: Box, { data, width }: Raster, em: number): boolean {
  if (heightOf(box) < LOWEST_ROOT * em || heightOf(box) > HIGHEST_ROOT * em || widthOf(box) < LOWEST_ROOT * em)
    return false;
  const isInked = (x: number, from: number, to: number) => {
    for (let y = Math.round(from); y < to; y++) if (data[y * width + Math.round(x)] <= RULE_LEVEL) return true;
    return false;
  };
  const below = box[1] + THICKEST * em;
  const ends = [box[2] - 2, box[2] - SHORTEST * em];
  return !isInked(box[0], box[1], below) && ends.every((x) => isInked(x, box[1], below) && !isInked(x, below, box[3]));
}

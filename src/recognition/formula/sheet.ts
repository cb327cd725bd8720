// The picture that a formula is read from, whether it was uploaded or drawn from a pen's strokes.
import { type Box, grow, heightOf, widthOf } from "../../image/geometry.ts";
import { createRaster, crop, invert, type Raster, resize, shrinkToFit, toGrey } from "../../image/raster.ts";
import { drawOnto } from "../../ink/draw.ts";
import { boundsOf, longerSide, mapPoints, resample } from "../../ink/strokes.ts";
import type { PageImage } from "../../input/page-image.ts";
import type { PenStroke } from "../../input/pen-strokes.ts";
import { type Character, LINE_HEIGHT, type Recogniser } from "../ocr/recognise.ts";
import type { Proposals } from "./pixels/networks.ts";
import { type Crop, cropToWriting } from "./pixels/reader.ts";

const MAX_SIDE = 3000;
/** Strokes are drawn for their words to be read, with digits this high. A wider line would clog Chinese characters. */
const [DRAWN_DIGIT, PEN_WIDTH] = [48, 2];
const MAX_DRAWN_POINTS = 400;

export interface Sheet extends Crop {
  /** The upload's units to one of its pixels. */
  scale: number;
  /** Moves proposals from its pixels to the upload's coordinates. */
  place(proposals: Proposals): Proposals;
  /** The text in a box of the upload. */
  readText(box: Box, recognise: Recogniser): Promise<Character[]>;
}

/** Undefined if the picture is blank. */
export async function sheetOfImage({ pixels, width }: PageImage): Promise<Sheet | undefined> {
  const grey = toGrey(await shrinkToFit(pixels, MAX_SIDE));
  const found = await cropToWriting(grey);
  return found && sheetOf(found, width / grey.width, [0, 0]);
}

export function sheetOfCrop(pixels: Raster, digit: number): Sheet {
  return sheetOf({ grey: toGrey(pixels), region: [0, 0, pixels.width, pixels.height], digit }, 1, [0, 0]);
}

export function sheetOfStrokes(strokes: readonly PenStroke[], digit: number): Sheet {
  const lines = strokes.map(({ points }) =>
    points.length > MAX_DRAWN_POINTS ? resample(points, MAX_DRAWN_POINTS) : points,
  );
  const extent = boundsOf(lines);
  const scale = Math.max(digit / DRAWN_DIGIT, longerSide(extent) / MAX_SIDE);
  const frame = grow(extent, 2 * PEN_WIDTH * scale);
  const ink = createRaster(Math.ceil(widthOf(frame) / scale), Math.ceil(heightOf(frame) / scale));
  drawOnto(
    ink,
    mapPoints(lines, (x, y) => [(x - frame[0]) / scale, (y - frame[1]) / scale]),
    PEN_WIDTH,
  );
  return sheetOf({ grey: invert(ink), region: [0, 0, ink.width, ink.height], digit: digit / scale }, scale, frame);
}

function sheetOf(found: Crop, scale: number, origin: readonly number[]): Sheet {
  const toUpload = (box: Box) => box.map((edge, side) => origin[side % 2] + edge * scale) as Box;
  return {
    ...found,
    scale,
    place: (proposals) => ({ ...proposals, boxes: proposals.boxes.map(toUpload) }),
    async readText(inUpload, recognise) {
      const box = inUpload.map((edge, side) => (edge - origin[side % 2]) / scale) as Box;
      const line = crop(found.grey, grow(box, 0.12 * heightOf(box) + 1));
      return recognise(await resize(line, (line.width * LINE_HEIGHT) / line.height, LINE_HEIGHT));
    },
  };
}

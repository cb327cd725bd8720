import { polygonContains } from "d3-polygon";
import { clamp } from "../../base/stats.ts";
import { boundsOf, cornersOf, grow, type Point } from "../../image/geometry.ts";
import { evenLight } from "../../image/light.ts";
import { type Raster, resize } from "../../image/raster.ts";
import type { Ocr } from "../ocr/engine.ts";
import { type Bar, type Direction, findBars, readingDirection } from "./direction.ts";
import { grainOf, inkPoints } from "./grain.ts";
import { findPaper, whitenOutside } from "./paper.ts";
import { compose, levelling, renderView, scaling } from "./view.ts";

/** How a page lies in a photo. All is in the photo's pixels. */
export interface Pose extends Direction {
  /** The paper's outline. */
  paper: Point[];
  /** A sample of the marks on the paper; its corners if it is bare. */
  marks: Point[];
}

/** The size of the first pass. It need only show lines of text, so it is kept small for speed. */
const GLANCE = { maxPixels: 500_000, maxSide: 2400, maxZoom: 2 };
/** In the glance's pixels: the widest stroke, and the text height to assume where there is no text. */
const [STROKE, USUAL_TEXT_HEIGHT] = [32, 17];
/** In the glance's pixels: the paper kept around the ink, of which only a sample is known. */
const MARGIN = STROKE / 4;

/** A first, small pass over a grey photo finds the paper and which way its text reads. */
export async function findPose(photo: Raster, ocr: Ocr): Promise<Pose> {
  const { width, height } = photo;
  const scale = Math.min(
    GLANCE.maxZoom,
    Math.sqrt(GLANCE.maxPixels / (width * height)),
    GLANCE.maxSide / Math.max(width, height),
  );
  const small = await resize(photo, width * scale, height * scale);
  const ink = inkPoints(await evenLight(small, STROKE));
  const { bars, direction } = await glance(photo, scale, ink, ocr);

  const toPhoto = ([x, y]: Point): Point => [clamp(x / scale, 0, width), clamp(y / scale, 0, height)];
  const paper = await findPaper(small, bars, direction.textHeight);
  const marks = ink.filter((point) => polygonContains(paper, point));
  return {
    angle: direction.angle,
    textHeight: direction.textHeight / scale,
    paper: paper.map(toPhoto),
    marks: (bars.length > 0 && marks.length > 0 ? marks : paper).map(toPhoto),
  };
}

/**
 * The lines of text and their direction, in the pixels of the photo at `scale`. The detector is poor at small
 * slanting text, so it is shown only the part that has ink, turned level by the ink's grain.
 */
async function glance(
  photo: Raster,
  scale: number,
  ink: Point[],
  ocr: Ocr,
): Promise<{ bars: Bar[]; direction: Direction }> {
  const unknown = { angle: 0, textHeight: USUAL_TEXT_HEIGHT };
  if (ink.length === 0) return { bars: [], direction: unknown };
  const grain = grainOf(ink);
  const window = grow(boundsOf(ink.map(levelling(grain).forward)), MARGIN);
  const framing = { window, zoom: GLANCE.maxZoom / scale, maxPixels: GLANCE.maxPixels };
  const { pixels, transform, zoom } = await renderView(photo, compose(scaling(scale), levelling(grain)), framing);
  const grey = await evenLight(pixels, STROKE);
  whitenOutside(grey, cornersOf([0, 0, photo.width, photo.height]).map(transform.forward));

  const bars = findBars(await ocr.detect(grey));
  const direction = await readingDirection(grey, bars, ocr.recognise);
  return {
    bars: bars.map(({ centre, angle, length, thickness }) => ({
      centre: scaling(scale).forward(transform.back(centre)),
      angle: angle + grain,
      length: length / zoom,
      thickness: thickness / zoom,
    })),
    direction: direction ? { angle: direction.angle + grain, textHeight: direction.textHeight / zoom } : unknown,
  };
}

import { polygonHull } from "d3-polygon";
import { clamp, median } from "../../base/stats.ts";
import { type Box, boundsOf, grow, heightOf, type Point, widthOf } from "../../image/geometry.ts";
import { evenLight, levelAt, stretch } from "../../image/light.ts";
import { crop, type Raster, toGrey } from "../../image/raster.ts";
import { mapBox } from "../../image/warp.ts";
import { TEXT_HEIGHT } from "../glyphs/network.ts";
import type { Ocr } from "../ocr/engine.ts";
import { findTextLines, segmentsOf, slendernessOf, type TextLine, textHeightOf } from "../ocr/text-lines.ts";
import { withoutBanners } from "./banners.ts";
import { fitCurl } from "./curl.ts";
import type { SheetLayer } from "./digital.ts";
import { whitenOutside } from "./paper.ts";
import { fitPerspective, type LineSegment } from "./perspective.ts";
import { findPose, type Pose } from "./upright.ts";
import { compose, levelling, renderView, type Transform, type View } from "./view.ts";

/** A page as a scanner would have seen it: upright, flat, and with its text at a known size. */
export interface Sheet {
  /** RGB under the photo's own light, which keeps a figure's shading. */
  photo: Raster;
  /** RGB with shadows divided out and faint print darkened, and white beyond the paper. */
  lit: Raster;
  /** The convex polygon within which there is paper. */
  outline: Point[];
  /** From the source photo's pixels to the sheet's, and back. */
  transform: Transform;
  /** The turn that was undone, in degrees clockwise. */
  rotation: number;
  textHeight: number;
  /** Around the longest and thinnest lines, which are most likely print. */
  printSamples: Box[];
  /** Of a born-digital page. */
  layer?: SheetLayer;
}

/** The text height and the most pixels for measuring the page's shape, and for reading, as the page network wants it. */
const SURVEY = { textHeight: 17, maxPixels: 1_500_000 };
export const READING = { textHeight: TEXT_HEIGHT, maxPixels: 6_000_000 };
/** How dark print is made, and by how much at most. */
const [PRINT_LEVEL, MAX_GAIN] = [110, 2.5];
/** The darkest share of a line's box, which is the middle of its strokes and not their blurred edges. */
const INK_SHARE = 0.04;
/** In text heights: the widest mark that evening out the light keeps. A wider one is taken for shadow. */
const STROKE = { survey: 2, reading: 1.2 };
/** In text heights: the paper kept around the outermost marks, which are only a sample. */
const MARGIN = 2;
/** In text heights: marks this near the text are always kept, so that a page with little text is not cut short. */
const LEAST_REACH = 20;
/** The slenderness from which a line has full weight: a share of the page's greatest, within bounds. */
const FULL_WEIGHT = { share: 0.7, least: 20, most: 50 };
/** The power of slenderness by which weight falls off. Long thin lines are print; handwriting goes its own way. */
const WEIGHT_POWER = 3;
/** In text heights: a shorter segment has a noisy slope, and a longer one misses the curl. */
const SEGMENT_LENGTH = 6;
/** No camera makes most of a page as light as this. */
const WHITE = 250;
/** Fewer segments say too little of a page's shape, and it is left as it lies. */
const LEAST_SEGMENTS = 3;
/** The most lines that sample the print, and their least slenderness against the greatest. Less may be handwriting. */
const PRINT_SAMPLES = { count: 16, slenderness: 0.4 };
/** A print sample reaches a text height over this to either side of its line's middle, so that it holds little else. */
const SAMPLE_DIVISOR = 3;

/** Flattens a photo by the lines of text on it. One without text is left as it lies. */
export async function rectify(photo: Raster, ocr: Ocr): Promise<Sheet> {
  const greyPhoto = toGrey(photo);
  const pose = await findPose(greyPhoto, ocr);
  const { paper, marks, angle } = pose;
  const view = await survey(greyPhoto, pose);
  const grey = await evenLight(view.pixels, STROKE.survey * SURVEY.textHeight);
  whitenOutside(grey, paper.map(view.transform.forward));
  const textLines = findTextLines(await ocr.detect(grey));

  const textHeight = textHeightOf(textLines) || SURVEY.textHeight;
  const flattening = fitFlattening(grey, textLines, textHeight, levelAt(view.pixels, 1 / 2) >= WHITE);
  const transform = compose(view.transform, flattening);
  const text = textLines.flatMap((textLine) => endsOf(textLine).map(flattening.forward));
  const window = windowOn(marks.map(transform.forward), text, textHeight);
  const flat = await renderView(photo, transform, {
    window,
    zoom: READING.textHeight / textHeight,
    maxPixels: READING.maxPixels,
  });

  const printSamples = likelyPrint(textLines).map((textLine) => {
    const ends = endsOf(textLine).map(view.transform.back).map(flat.transform.forward);
    return grow(boundsOf(ends), (textHeight * flat.zoom) / SAMPLE_DIVISOR);
  });
  const pixels = await withoutBanners(flat.pixels, textHeight * flat.zoom);
  const lit = withDarkPrint(await evenLight(pixels, STROKE.reading * textHeight * flat.zoom), printSamples);
  const outline = polygonHull(withPointsAlong(paper).map(flat.transform.forward)) ?? [];
  whitenOutside(lit, outline);
  return {
    photo: pixels,
    lit,
    outline,
    transform: flat.transform,
    rotation: Math.round((angle * 180) / Math.PI + 360) % 360,
    textHeight: textHeight * flat.zoom,
    printSamples,
  };
}

/** Faint print would pass for the other side of the sheet showing through, so it is darkened. */
function withDarkPrint(lit: Raster, samples: Box[]): Raster {
  if (samples.length === 0) return lit;
  const ink = median(samples.map((box) => levelAt(toGrey(crop(lit, box)), INK_SHARE)));
  const gain = Math.min(MAX_GAIN, (255 - PRINT_LEVEL) / (256 - ink));
  return gain > 1 ? stretch(lit, 255 - 255 / gain, 255) : lit;
}

/** The marked part of the paper, upright and in grey. */
function survey(grey: Raster, { angle, textHeight, marks }: Pose): Promise<View> {
  const turn = levelling(angle);
  const window = grow(boundsOf(marks.map(turn.forward)), MARGIN * textHeight);
  return renderView(grey, turn, { window, zoom: SURVEY.textHeight / textHeight, maxPixels: SURVEY.maxPixels });
}

function fitFlattening(grey: Raster, textLines: TextLine[], textHeight: number, isWhite: boolean): Transform {
  const greatest = Math.max(...textLines.map(slendernessOf));
  const fullWeight = clamp(FULL_WEIGHT.share * greatest, FULL_WEIGHT.least, FULL_WEIGHT.most);
  const segments = textLines.flatMap((textLine) => {
    const weight = Math.min(1, slendernessOf(textLine) / fullWeight) ** WEIGHT_POWER;
    return segmentsOf(textLine, SEGMENT_LENGTH * textHeight).map((segment): LineSegment => ({ ...segment, weight }));
  });
  if (segments.length < LEAST_SEGMENTS) return compose();
  const extent = grow(boundsOf(segments.map((segment) => segment.centre)), SEGMENT_LENGTH * textHeight);
  const perspective = fitPerspective(grey, segments, extent, textHeight, isWhite);
  const corrected = segments.map((segment): LineSegment => {
    const [x, y] = segment.centre;
    const [centre, ahead] = [perspective.forward([x, y]), perspective.forward([x + 1, y + segment.slope])];
    return { ...segment, centre, slope: (ahead[1] - centre[1]) / (ahead[0] - centre[0]) };
  });
  return compose(perspective, fitCurl(corrected, mapBox(extent, perspective.forward), textHeight));
}

function endsOf({ left, right, middle }: TextLine): Point[] {
  return [
    [left, middle[0]],
    [right, middle[middle.length - 1]],
  ];
}

/** All the marks, but not so far from the text that perspective has stretched it beyond use. */
function windowOn(marks: Point[], lineEnds: Point[], textHeight: number): Box {
  const [left, top, right, bottom] = boundsOf(marks);
  const text = boundsOf(lineEnds.length > 0 ? lineEnds : marks);
  const limit = grow(text, Math.max(widthOf(text), heightOf(text), LEAST_REACH * textHeight));
  return grow(
    [Math.max(left, limit[0]), Math.max(top, limit[1]), Math.min(right, limit[2]), Math.min(bottom, limit[3])],
    MARGIN * textHeight,
  );
}

/** A polygon's corners with points between them, so that its sides can bend. */
function withPointsAlong(polygon: Point[]): Point[] {
  return polygon.flatMap(([x0, y0], i) => {
    const [x1, y1] = polygon[(i + 1) % polygon.length];
    return [0, 0.25, 0.5, 0.75].map((t): Point => [x0 + t * (x1 - x0), y0 + t * (y1 - y0)]);
  });
}

function likelyPrint(textLines: TextLine[]): TextLine[] {
  const ranked = textLines.toSorted((a, b) => slendernessOf(b) - slendernessOf(a));
  return ranked
    .filter((textLine) => slendernessOf(textLine) >= PRINT_SAMPLES.slenderness * slendernessOf(ranked[0]))
    .slice(0, PRINT_SAMPLES.count);
}

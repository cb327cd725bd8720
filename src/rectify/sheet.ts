import { polygonHull } from "d3-polygon";
import { type Box, boundsOf, grow, heightOf, type Point, widthOf } from "../image/geometry.ts";
import { evenLight } from "../image/light.ts";
import { type Raster, resize, toGrey } from "../image/raster.ts";
import { mapBox } from "../image/warp.ts";
import type { Ocr } from "../ocr/engine.ts";
import { findRibbons, piecesOf, type Ribbon, slendernessOf, textHeightOf } from "../ocr/ribbons.ts";
import { clamp } from "../stats.ts";
import { fitCurl } from "./curl.ts";
import { findBars, readingDirection } from "./direction.ts";
import { findPaper, whitenOutside } from "./paper.ts";
import { fitPerspective, type LinePiece } from "./perspective.ts";
import { compose, levelling, renderView, scaling, type Transform, type View } from "./view.ts";

/** A page as a scanner would have seen it: upright, flat, and with its text at a known size. */
export interface Sheet {
  /** RGB under the photo's own light, which keeps a figure's shading. */
  photo: Raster;
  /** RGB with shadows divided out, and white beyond the paper. */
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
}

/** The text height and the most pixels for the first look, for measuring the page's shape, and for reading. */
const GLANCE_PIXELS = 900_000;
const SURVEY = { textHeight: 17, maxPixels: 1_500_000 };
const READING = { textHeight: 30, maxPixels: 7_000_000 };

/** Flattens a photo by the lines of text on it. One without text is left as it lies. */
export async function rectify(photo: Raster, ocr: Ocr): Promise<Sheet> {
  const { view, paper, angle } = await standUpright(photo, ocr);
  const grey = await evenLight(view.pixels, 2 * SURVEY.textHeight);
  whitenOutside(grey, paper.map(view.transform.forward));
  const ribbons = findRibbons(await ocr.detect(grey));

  const textHeight = textHeightOf(ribbons) || SURVEY.textHeight;
  const flattening = fitFlattening(grey, ribbons, textHeight);
  const transform = compose(view.transform, flattening);
  const text = ribbons.flatMap((ribbon) => endsOf(ribbon).map(flattening.forward));
  const window = paperWindow(paper.map(transform.forward), text, textHeight);
  const flat = await renderView(photo, transform, {
    window,
    zoom: READING.textHeight / textHeight,
    maxPixels: READING.maxPixels,
  });

  const lit = await evenLight(flat.pixels, 1.2 * textHeight * flat.zoom);
  const outline = polygonHull(withPointsAlong(paper).map(flat.transform.forward)) ?? [];
  whitenOutside(lit, outline);
  return {
    photo: flat.pixels,
    lit,
    outline,
    transform: flat.transform,
    rotation: Math.round((angle * 180) / Math.PI + 360) % 360,
    textHeight: textHeight * flat.zoom,
    printSamples: likelyPrint(ribbons).map((ribbon) => {
      const ends = endsOf(ribbon).map(view.transform.back).map(flat.transform.forward);
      return grow(boundsOf(ends), (textHeight * flat.zoom) / 3);
    }),
  };
}

/** A first look, small and at any angle, finds the paper and which way its text reads. */
async function standUpright(photo: Raster, ocr: Ocr): Promise<{ view: View; paper: Point[]; angle: number }> {
  const scale = Math.min(
    2,
    Math.sqrt(GLANCE_PIXELS / (photo.width * photo.height)),
    2400 / Math.max(photo.width, photo.height),
  );
  const small = toGrey(await resize(photo, photo.width * scale, photo.height * scale));
  const grey = await evenLight(small, 32);
  const bars = findBars(await ocr.detect(grey));
  const direction = (await readingDirection(grey, bars, ocr.recognise)) ?? { angle: 0, textHeight: SURVEY.textHeight };
  const paper = (await findPaper(small, bars, direction.textHeight)).map(
    ([x, y]): Point => [clamp(x / scale, 0, photo.width), clamp(y / scale, 0, photo.height)],
  );
  const transform = compose(scaling(scale), levelling(direction.angle));
  const window = grow(boundsOf(paper.map(transform.forward)), direction.textHeight);
  const zoom = SURVEY.textHeight / direction.textHeight;
  const view = await renderView(toGrey(photo), transform, { window, zoom, maxPixels: SURVEY.maxPixels });
  return { view, paper, angle: direction.angle };
}

function fitFlattening(grey: Raster, ribbons: Ribbon[], textHeight: number): Transform {
  const fullWeight = clamp(0.7 * Math.max(...ribbons.map(slendernessOf)), 20, 50);
  const pieces = ribbons.flatMap((ribbon) => {
    // Long thin lines are print, which follows the page; handwriting goes its own way.
    const weight = Math.min(1, slendernessOf(ribbon) / fullWeight) ** 3;
    return piecesOf(ribbon, 6 * textHeight).map((piece): LinePiece => ({ ...piece, weight }));
  });
  if (pieces.length < 3) return compose();
  const extent = grow(boundsOf(pieces.map((piece) => piece.centre)), 6 * textHeight);
  const perspective = fitPerspective(grey, pieces, extent, textHeight);
  const corrected = pieces.map((piece): LinePiece => {
    const [x, y] = piece.centre;
    const [centre, ahead] = [perspective.forward([x, y]), perspective.forward([x + 1, y + piece.slope])];
    return { ...piece, centre, slope: (ahead[1] - centre[1]) / (ahead[0] - centre[0]) };
  });
  return compose(perspective, fitCurl(corrected, mapBox(extent, perspective.forward), textHeight));
}

function endsOf({ left, right, middle }: Ribbon): Point[] {
  return [
    [left, middle[0]],
    [right, middle[middle.length - 1]],
  ];
}

/** The paper, but not so far from the text that perspective has stretched it beyond use. */
function paperWindow(paper: Point[], lineEnds: Point[], textHeight: number): Box {
  const [left, top, right, bottom] = boundsOf(paper);
  const text = boundsOf(lineEnds.length > 0 ? lineEnds : paper);
  const limit = grow(text, Math.max(widthOf(text), heightOf(text), 20 * textHeight));
  return grow(
    [Math.max(left, limit[0]), Math.max(top, limit[1]), Math.min(right, limit[2]), Math.min(bottom, limit[3])],
    textHeight,
  );
}

/** A polygon's corners with points between them, so that its sides can bend. */
function withPointsAlong(polygon: Point[]): Point[] {
  return polygon.flatMap(([x0, y0], i) => {
    const [x1, y1] = polygon[(i + 1) % polygon.length];
    return [0, 0.25, 0.5, 0.75].map((t): Point => [x0 + t * (x1 - x0), y0 + t * (y1 - y0)]);
  });
}

function likelyPrint(ribbons: Ribbon[]): Ribbon[] {
  const ranked = ribbons.toSorted((a, b) => slendernessOf(b) - slendernessOf(a));
  return ranked.filter((ribbon) => slendernessOf(ribbon) >= 0.4 * slendernessOf(ranked[0])).slice(0, 16);
}

import sharp from "sharp";
import type { Random } from "../../base/random.ts";
import { clamp } from "../../base/stats.ts";
import { type Box, cornersOf, heightOf, widthOf } from "../../image/geometry.ts";
import { stretch } from "../../image/light.ts";
import { invert, type Raster, toSharp } from "../../image/raster.ts";
import { type Mapping, warp } from "../../image/warp.ts";
import { drawOnto } from "../../ink/draw.ts";
import { type Formula, strokesOf } from "../../ink/formula.ts";
import { boundsOf, longerSide, mapPoints, type Point, type Stroke } from "../../ink/strokes.ts";
import { photograph } from "./camera.ts";
import { backOfSheet, neighbouringLine, withCrossingOut } from "./clutter.ts";
import { inkOf, PENS, type PenKind, press } from "./inks.ts";
import { blurred, layerFor, sheetOf, stain } from "./paint.ts";
import { PAPERS, type PaperKind, paperColour, rulePigment, rulesOf } from "./paper.ts";

/** `clean` is black on white unless a pen or paper is named. `photo` picks both, and adds a camera and clutter. */
export interface Appearance {
  look?: "clean" | "photo";
  pen?: PenKind;
  paper?: PaperKind;
}

/** Ink that is shown in place of the writing's strokes, and the way into it from their units. */
export interface Painting {
  ink: Raster;
  toInk: Mapping;
}

type Written = Formula & { painting?: Painting };

export interface Picture {
  png: Buffer;
  width: number;
  height: number;
  /** The writing, in the picture's pixels. */
  formula: Formula;
  penWidth: number;
}

const DIGIT_PIXELS = 40;
const MAX_PIXELS = 8e6;
const CLEAN = { margin: 0.4, penWidth: 0.07 };
/** The share of photos that have each fault. */
const SHARES = { crossingOut: 0.12, neighbour: 0.3, showThrough: 0.25 };
/** Enlarged ink has soft edges, which stretching these levels to black and white makes firm again. */
const FIRM = [45, 205] as const;

const [SAFE_SIDE, LEAST_FINENESS] = [0.6, 0.55];
const POINTS = new Set([".", ",", "\\cdot", "\\dot", "\\prime", "'"]);

/** A picture's size, and the way into it from the writing's own units. */
interface View {
  frame: Box;
  width: number;
  height: number;
  digit: number;
  place(strokes: readonly Stroke[]): Stroke[];
  toWriting: Mapping;
}

/** Draws handwriting whose digits are 1 high, at `size` times the usual number of pixels. */
export async function drawPicture(written: Written, size: number, looks: Appearance, random: Random): Promise<Picture> {
  if (looks.look === "photo") return drawPhoto(written, size, looks, random);
  const frame = frameOf(strokesOf(written.glyphs), () => CLEAN.margin);
  const view = viewOf(frame, DIGIT_PIXELS * size, 0);
  const strokes = written.painting ? [] : view.place(strokesOf(written.glyphs));
  const ink = looks.pen && inkOf(looks.pen, random);
  const penWidth = Math.max(1, view.digit * (ink?.width ?? CLEAN.penWidth));
  const layer = paintedLayer(written, view);
  if (ink) press(layer, strokes, penWidth, random);
  else drawOnto(layer, strokes, penWidth);
  let image = invert(layer);
  if (ink || looks.paper) {
    image = sheetOf(view, [255, 255, 255]);
    rule(image, looks.paper ?? "plain", view, random);
    stain(image, layer, ink ?? { colour: [0, 0, 0], opacity: 1, grain: 0 }, random);
  }
  const png = await toSharp(image)
    .toColourspace(image.channels === 1 ? "b-w" : "srgb")
    .png()
    .toBuffer();
  return { png, width: view.width, height: view.height, formula: placed(written, view), penWidth };
}

async function drawPhoto(written: Written, size: number, { pen, paper }: Appearance, random: Random): Promise<Picture> {
  const { formula, crossed } =
    !written.painting && random.chance(SHARES.crossingOut)
      ? withCrossingOut(written, random)
      : { formula: written, crossed: [] };
  const own = [...strokesOf(formula.glyphs), ...crossed];
  const frame = frameOf(own, () => random.between(0.2, 0.8));
  const tilt = random.normal(Math.min(0.05, 0.4 / widthOf(frame)));
  const fineness = finenessOf(written);
  const view = viewOf(frame, (DIGIT_PIXELS * size * random.between(0.55, 1.15)) / Math.sqrt(fineness), tilt);
  const strokes = written.painting ? [] : own;
  for (const side of ["above", "below"] as const) {
    if (random.chance(SHARES.neighbour)) strokes.push(...neighbouringLine(formula, frame, side, random));
  }

  const ink = inkOf(pen ?? random.pick(PENS), random);
  const penWidth = Math.max(1, view.digit * ink.width * fineness);
  const scene = sheetOf(view, paperColour(random));
  rule(scene, paper ?? random.pick(PAPERS), view, random);
  if (random.chance(SHARES.showThrough)) {
    const back = layerFor(view);
    drawOnto(back, view.place(backOfSheet(formula, frame, random)), 1.5 * penWidth);
    stain(scene, await blurred(back, penWidth / 2), { ...ink, opacity: random.between(0.06, 0.2) }, random);
  }
  const front = paintedLayer(written, view);
  press(front, view.place(strokes), penWidth, random);
  stain(scene, front, ink, random);
  const png = await sharp(await photograph(scene, view.digit * fineness, random))
    .png({ compressionLevel: 3 })
    .toBuffer();
  return { png, width: view.width, height: view.height, formula: placed(formula, view), penWidth };
}

/** Below 1 if some symbol is so small that the usual pen and blur would fill it in. Points do not count. */
function finenessOf({ glyphs, painting }: Written): number {
  const sides = glyphs.filter(({ label }) => !POINTS.has(label)).map(({ strokes }) => longerSide(boundsOf(strokes)));
  return painting ? 1 : clamp(Math.min(...sides) / SAFE_SIDE, LEAST_FINENESS, 1);
}

function paintedLayer({ painting }: Written, view: View): Raster {
  if (!painting) return layerFor(view);
  const toInk: Mapping = (point) => painting.toInk(view.toWriting(point));
  return stretch(warp(painting.ink, view.width, view.height, toInk, 0), ...FIRM);
}

function frameOf(strokes: Stroke[], margin: () => number): Box {
  const [left, top, right, bottom] = boundsOf(strokes);
  return [left - margin(), top - margin(), right + margin(), bottom + margin()];
}

function viewOf(frame: Box, wantedDigit: number, tilt: number): View {
  const turned = (x: number, y: number): Point => [x - tilt * y, y + tilt * x];
  const outer = boundsOf(mapPoints([cornersOf(frame)], turned));
  const digit = Math.min(wantedDigit, Math.sqrt(MAX_PIXELS / (widthOf(outer) * heightOf(outer))));
  const place = (strokes: readonly Stroke[]) =>
    mapPoints(mapPoints(strokes, turned), (x, y) => [(x - outer[0]) * digit, (y - outer[1]) * digit]);
  const toWriting: Mapping = ([column, row]) => {
    const [x, y] = [outer[0] + column / digit, outer[1] + row / digit];
    return [(x + tilt * y) / (1 + tilt ** 2), (y - tilt * x) / (1 + tilt ** 2)];
  };
  const [width, height] = [widthOf(outer), heightOf(outer)].map((side) => Math.ceil(side * digit));
  return { frame, width, height, digit, place, toWriting };
}

function rule(scene: Raster, paper: PaperKind, view: View, random: Random): void {
  const layer = layerFor(view);
  const rules = rulesOf(paper, view.frame, random);
  drawOnto(layer, view.place(rules), Math.max(0.8, view.digit * random.between(0.02, 0.05)));
  stain(scene, layer, rulePigment(random), random);
}

function placed({ glyphs, edges }: Formula, view: View): Formula {
  return { edges, glyphs: glyphs.map(({ label, strokes }) => ({ label, strokes: view.place(strokes) })) };
}

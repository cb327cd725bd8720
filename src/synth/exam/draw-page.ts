import sharp from "sharp";
import { groupBy } from "../../base/lists.ts";
import type { Random } from "../../base/random.ts";
import { type Box, cornersOf, heightOf, pixelBox, widthOf } from "../../image/geometry.ts";
import { fromSharp, invert, type Raster } from "../../image/raster.ts";
import { mapBox, warp } from "../../image/warp.ts";
import { drawOnto } from "../../ink/draw.ts";
import { fillOnto } from "../../ink/fill.ts";
import { strokesOf } from "../../ink/formula.ts";
import { lengthOf, mapPoints, resample, type Stroke } from "../../ink/strokes.ts";
import { press } from "../render/inks.ts";
import { blurred, type Colour, cover, layerFor, sheetOf, stain } from "../render/paint.ts";
import { paperColour } from "../render/paper.ts";
import type { PrintedPage } from "./compose.ts";
import type { Occluder } from "./occluders.ts";
import type { Writing } from "./scribe.ts";
import type { Viewpoint } from "./viewpoint.ts";

/** All that lies on the paper, in its own units. */
export interface Sheet {
  page: PrintedPage;
  /** For each question. */
  writings: Writing[][];
  occluders: Occluder[];
}

/** How much of each pixel a layer covers, from 0 to 255. Ink under an occluder is left out. */
export type Masks = Record<"print" | Writing["layer"] | "occluders", Raster>;

const RULE_WIDTH = 0.07;
const DESKS: Colour[] = [
  [120, 75, 45],
  [190, 160, 120],
  [60, 62, 68],
  [205, 205, 200],
  [110, 135, 95],
  [235, 235, 230],
];
const TONER: Colour = [20, 20, 24];

/** Draws straight into the picture's pixels, so that masks and boxes agree with it exactly. `worn` is for photos. */
export async function drawPage(
  sheet: Sheet,
  view: Viewpoint,
  worn: boolean,
  random: Random,
): Promise<{ scene: Raster; masks: Masks }> {
  const masks = {
    print: layerFor(view),
    handwriting: layerFor(view),
    marks: layerFor(view),
    occluders: layerFor(view),
  };
  const scene = worn ? await drawPaper(sheet.page, view, random) : sheetOf(view, [255, 255, 255]);
  await drawPrint(masks.print, sheet.page, view);
  stain(
    scene,
    masks.print,
    { colour: TONER, opacity: worn ? random.between(0.9, 1.5) : 1, grain: worn ? 0.12 : 0 },
    random,
  );

  for (const [ink, writings] of groupBy(sheet.writings.flat(), (writing) => writing.ink)) {
    const layer = layerFor(view);
    for (const writing of writings) drawWriting(layer, writing, view, random);
    stain(scene, layer, ink, random);
    combine(masks[writings[0].layer], layer, Math.max);
  }
  for (const { outline, colour } of sheet.occluders) {
    const layer = layerFor(view);
    fillOnto(layer, bend([[...outline, outline[0]]], view));
    cover(scene, layer, colour);
    combine(masks.occluders, layer, Math.max);
    for (const ink of [masks.print, masks.handwriting, masks.marks])
      combine(ink, layer, (level, over) => level * (1 - over / 255));
  }
  return { scene, masks };
}

export function drawWriting(layer: Raster, { glyphs, ink }: Writing, view: Viewpoint, random: Random): void {
  press(layer, mapPoints(strokesOf(glyphs), view.toPicture), 1.6 * ink.width * view.digit, random);
}

/** Changes a mask wherever another layer has ink. */
function combine({ data }: Raster, other: Raster, mix: (own: number, others: number) => number): void {
  for (let i = 0; i < data.length; i++) if (other.data[i] > 0) data[i] = mix(data[i], other.data[i]);
}

/** Takes lines into the picture in short pieces, so that they follow the paper's curve. */
function bend(lines: readonly Stroke[], view: Viewpoint): Stroke[] {
  const pieces = (line: Stroke) =>
    line.flatMap((point, i) => {
      const piece = [line[Math.max(0, i - 1)], point];
      return resample(piece, 2 + Math.floor(lengthOf(piece) / 2)).slice(1);
    });
  return mapPoints(lines.map(pieces), view.toPicture);
}

export async function drawPrint(layer: Raster, { questions, furniture }: PrintedPage, view: Viewpoint): Promise<void> {
  for (const { lines, rules, figures } of [...furniture, ...questions.map(({ block }) => block)]) {
    const glyphs = [...lines, ...figures.flatMap(({ captions }) => captions)].flat().flatMap((run) => run.glyphs);
    for (const { outlines } of glyphs) fillOnto(layer, mapPoints(outlines, view.toPicture));
    drawOnto(layer, bend([...rules, ...glyphs.flatMap((glyph) => glyph.lines)], view), RULE_WIDTH * view.digit);
    drawOnto(
      layer,
      bend(
        figures.flatMap((figure) => figure.lines),
        view,
      ),
      1.3 * RULE_WIDTH * view.digit,
    );
    for (const { file, box } of figures) if (file) await drawPicture(layer, file, box, view);
  }
}

/** Prints a picture in grey. It is small enough that the paper under it can be taken as flat. */
async function drawPicture(layer: Raster, file: string, box: Box, view: Viewpoint): Promise<void> {
  const [width, height] = [widthOf(box), heightOf(box)].map((side) => Math.ceil(side * view.digit));
  const ink = invert(
    await fromSharp(sharp(file).flatten({ background: "white" }).resize(width, height, { fit: "fill" }), 1),
  );
  const [origin, right, , down] = cornersOf(box).map(([x, y]) => view.toPicture(x, y));
  const [[a, b], [c, d]] = [right, down].map(([x, y]) => [x - origin[0], y - origin[1]]);
  const target = pixelBox(
    mapBox(box, ([x, y]) => view.toPicture(x, y)),
    layer,
  );
  const part = warp(
    ink,
    widthOf(target),
    heightOf(target),
    ([u, v]) => {
      const [x, y] = [u + target[0] - origin[0], v + target[1] - origin[1]];
      return [(width * (d * x - c * y)) / (a * d - b * c), (height * (a * y - b * x)) / (a * d - b * c)];
    },
    0,
  );
  for (const [i, level] of part.data.entries()) {
    const at = (target[1] + Math.floor(i / part.width)) * layer.width + target[0] + (i % part.width);
    layer.data[at] = Math.max(layer.data[at], level);
  }
}

/** The blank sheet on a desk, with its fold, and the print on its back showing through. */
async function drawPaper(page: PrintedPage, view: Viewpoint, random: Random): Promise<Raster> {
  const { width, height, spread } = page.design;
  const scene = sheetOf(view, random.pick(DESKS));
  const paper = layerFor(view);
  fillOnto(paper, bend([[...cornersOf([0, 0, width, height]), [0, 0]]], view));
  cover(scene, paper, paperColour(random));

  const faint = layerFor(view);
  const offset = random.normal(1.5);
  if (random.chance(0.6))
    await drawPrint(faint, page, { ...view, toPicture: (x, y) => view.toPicture(width - x, y + offset) });
  if (spread)
    drawOnto(
      faint,
      bend(
        [
          [
            [width / 2, 0],
            [width / 2, height],
          ],
        ],
        view,
      ),
      0.5 * view.digit,
    );
  stain(
    scene,
    await blurred(faint, 0.1 * view.digit),
    { colour: TONER, opacity: random.between(0.05, 0.2), grain: 0.3 },
    random,
  );
  return scene;
}

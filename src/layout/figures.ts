import { clamp, mean, sum } from "../base/stats.ts";
import { type Component, components } from "../image/components.ts";
import { areaOf, type Box, grow, heightOf, sharedArea, unionOf, widthOf } from "../image/geometry.ts";
import { crop } from "../image/raster.ts";
import { INK_LEVEL, type Print } from "../recognition/text/print.ts";

export interface Drawing {
  box: Box;
  /** That it is a printed figure, and not what is left of a sketch. */
  confidence: number;
  /** Whether the detector sees it too. */
  isDetected?: boolean;
}

/** In text heights: the least size of a mark that can seed a figure, and of a figure. */
const [MIN_SEED, MIN_SIDE, MIN_DIAGONAL] = [1.7, 1.9, 4];
/** In text heights: a seed may be flat, so long as it is longer than any character. */
const SEED = { side: 0.6 * MIN_SEED, diagonal: 1.5 * MIN_SEED };
/** In text heights: the ink of one stroke, for each unit of its length. */
const STROKE_WIDTH = 0.2;
/** The share of its box under text from which a seed, or a patch of the figure map, is taken for that text. */
const MOST_TEXT = { seed: 0.2, mapped: 0.15 };
/** In text heights: seeds with a narrower gap are one figure. */
const SEED_GAP = 0.3;
/** In text heights: how far from its figure a label stands, and the longest side of one of its characters. */
const LABEL = { reach: 0.7, size: 1.3 };
/** Out of 255: the figure map's value from which a cell is in a figure. */
const FIGURE_LEVEL = 150;

/** How many directions and pixels straightness is tried at. More take longer. */
const [DIRECTIONS, MAX_SAMPLE] = [36, 200];
/** In text heights: a line drawn by hand seldom stays straight for so long. */
const STRAIGHT_RUN = 2.2;
/** The grey level at which a line ends. It is light, so that a line's pale edge does not break the run. */
const PAPER_LEVEL = 215;

/** The share of a figure's ink that is print, even where the pupil has drawn on it. */
const ENOUGH_PRINT = 0.4;
/** A figure that is too faint or too written over to hold together is only this sure. */
const BROKEN_UP = 0.6;
/** The share of its confidence that an inked figure keeps if the page network sees none of it. */
const UNMAPPED = 0.5;

/** The figures on a page. `printed` are the boxes of the running text and the tables. */
export function findDrawings(print: Print, printed: Box[]): Drawing[] {
  const drawings = inkedDrawings(print, printed);
  const others = components(print.predictions.figures, FIGURE_LEVEL, 255)
    .map(({ box }) => box.map((edge) => edge * print.cell) as Box)
    .filter(
      (box) =>
        isLargeEnough(box, print) && sum(printed.map((line) => sharedArea(line, box))) < MOST_TEXT.mapped * areaOf(box),
    )
    .filter(
      (box) => drawings.every((drawing) => sharedArea(drawing.box, box) === 0) && print.marksTouching(box).length > 0,
    );
  return [...drawings, ...others.map((box) => ({ box, confidence: BROKEN_UP * mappedShare(box, print) }))];
}

/** From 0 to 1: how far a box holds print that is no running text. The detector also takes working and prose for figures. */
export function printedShare(box: Box, { inks }: Print, printed: Box[]): number {
  const [print, writing, marks] = [inks.print, inks.handwriting, inks.marks].map((ink) => {
    const { data } = crop(ink, box);
    return data.filter((level) => level <= INK_LEVEL).length;
  });
  const text = sum(printed.map((line) => sharedArea(line, box))) / areaOf(box);
  return clamp(print / (1 + print + writing + marks) / ENOUGH_PRINT, 0, 1) * clamp(2 - text / MOST_TEXT.mapped, 0, 1);
}

/** How much of a box the page network takes for a figure. */
function mappedShare(box: Box, { predictions, cell }: Print): number {
  return mean(Array.from(crop(predictions.figures, box.map((edge) => edge / cell) as Box).data)) / 255;
}

function isLargeEnough(box: Box, { textHeight }: Print): boolean {
  const sides = [widthOf(box) / textHeight, heightOf(box) / textHeight];
  return Math.min(...sides) >= MIN_SIDE && Math.hypot(...sides) >= MIN_DIAGONAL;
}

/** Groups of large marks, as sure as they are straight and as the page network agrees. */
function inkedDrawings(print: Print, printed: Box[]): Drawing[] {
  const unit = print.textHeight;
  const textShare = (box: Box) => sum(printed.map((line) => sharedArea(line, box))) / areaOf(box);
  const seeds = print.marks.filter(({ box, pixels }) => {
    const isLarge =
      Math.min(widthOf(box), heightOf(box)) >= SEED.side * unit &&
      Math.hypot(widthOf(box), heightOf(box)) >= SEED.diagonal * unit;
    // A tick or a stroke is one line, about as long as its box's diagonal.
    const isOneStroke = pixels.length < STROKE_WIDTH * unit * Math.hypot(widthOf(box), heightOf(box));
    return isLarge && !isOneStroke && textShare(box) < MOST_TEXT.seed;
  });
  return groupNearby(seeds, SEED_GAP * unit)
    .map((marks) => ({ marks, box: unionOf(marks.map(({ box }) => box)) }))
    .filter(({ box }) => isLargeEnough(box, print))
    .map(({ marks, box }) => ({
      box: withLabels(box, print, printed),
      confidence: straightnessOf(marks, print) * Math.min(1, UNMAPPED + mappedShare(box, print)),
    }));
}

function groupNearby(marks: Component[], reach: number): Component[][] {
  let groups: Component[][] = [];
  for (const mark of marks) {
    const touches = (group: Component[]) => group.some(({ box }) => sharedArea(grow(box, reach), mark.box) > 0);
    groups = [...groups.filter((group) => !touches(group)), [mark, ...groups.filter(touches).flat()]];
  }
  return groups;
}

/** Widens a figure's box to the letters and measurements around it. */
export function withLabels(box: Box, print: Print, printed: Box[]): Box {
  const unit = print.textHeight;
  const labels = print
    .marksTouching(grow(box, LABEL.reach * unit))
    .map((mark) => mark.box)
    .filter(
      (label) =>
        Math.max(widthOf(label), heightOf(label)) <= LABEL.size * unit &&
        printed.every((line) => sharedArea(line, label) === 0),
    );
  return unionOf([box, ...labels]);
}

/** The share of the ink that lies on long straight lines or in solid areas. */
function straightnessOf(marks: Component[], { pixels: { data, width }, textHeight }: Print): number {
  const pixels = marks.flatMap((mark) => Array.from(mark.pixels));
  const sample = pixels.filter((_, i) => i % Math.ceil(pixels.length / MAX_SAMPLE) === 0);
  const reach = (at: number, dx: number, dy: number): number => {
    let steps = 1;
    while (
      steps < STRAIGHT_RUN * textHeight &&
      data[at + Math.round(steps * dy) * width + Math.round(steps * dx)] < PAPER_LEVEL
    )
      steps++;
    return steps;
  };
  const angles = Array.from({ length: DIRECTIONS }, (_, i) => (i * Math.PI) / DIRECTIONS);
  const isOnLine = (at: number) =>
    angles.some(
      (angle) =>
        reach(at, Math.cos(angle), Math.sin(angle)) + reach(at, -Math.cos(angle), -Math.sin(angle)) >=
        STRAIGHT_RUN * textHeight,
    );
  return sample.filter(isOnLine).length / sample.length;
}

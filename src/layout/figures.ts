import { mean, sum } from "../base/stats.ts";
import { type Component, components } from "../image/components.ts";
import { areaOf, type Box, grow, heightOf, sharedArea, unionOf, widthOf } from "../image/geometry.ts";
import { crop } from "../image/raster.ts";
import type { Print } from "../recognition/text/print.ts";

export interface Drawing {
  box: Box;
  /** That it is a printed figure, and not what is left of a sketch. */
  confidence: number;
}

/** In text heights: the least size of a mark that can seed a figure, and of a figure. */
const [MIN_SEED, MIN_SIDE, MIN_DIAGONAL] = [1.7, 1.9, 4];
const DIRECTIONS = 36;
const STRAIGHT_RUN = 2.2;

/** A figure that is too faint or too written over to hold together is only this sure. */
const BROKEN_UP = 0.6;

/** The figures on a page. `printed` are the boxes of the running text and the tables. */
export function findDrawings(print: Print, printed: Box[]): Drawing[] {
  const drawings = inkedDrawings(print, printed);
  const others = components(print.predictions.figures, 150, 255)
    .map(({ box }) => box.map((edge) => edge * print.cell) as Box)
    .filter(
      (box) => isLargeEnough(box, print) && sum(printed.map((line) => sharedArea(line, box))) < 0.15 * areaOf(box),
    )
    .filter(
      (box) => drawings.every((drawing) => sharedArea(drawing.box, box) === 0) && print.marksTouching(box).length > 0,
    );
  return [...drawings, ...others.map((box) => ({ box, confidence: BROKEN_UP * mappedShare(box, print) }))];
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
      Math.min(widthOf(box), heightOf(box)) >= 0.6 * MIN_SEED * unit &&
      Math.hypot(widthOf(box), heightOf(box)) >= 1.5 * MIN_SEED * unit;
    // A tick or a stroke is one line, about as long as its box's diagonal.
    const isOneStroke = pixels.length < 0.2 * unit * Math.hypot(widthOf(box), heightOf(box));
    return isLarge && !isOneStroke && textShare(box) < 0.2;
  });
  return groupNearby(seeds, 0.3 * unit)
    .map((marks) => ({ marks, box: unionOf(marks.map(({ box }) => box)) }))
    .filter(({ box }) => isLargeEnough(box, print))
    .map(({ marks, box }) => ({
      box: withLabels(box, print, printed),
      confidence: straightnessOf(marks, print) * Math.min(1, 0.5 + mappedShare(box, print)),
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
function withLabels(box: Box, print: Print, printed: Box[]): Box {
  const unit = print.textHeight;
  const labels = print
    .marksTouching(grow(box, 0.7 * unit))
    .map((mark) => mark.box)
    .filter(
      (label) =>
        Math.max(widthOf(label), heightOf(label)) <= 1.3 * unit &&
        printed.every((line) => sharedArea(line, label) === 0),
    );
  return unionOf([box, ...labels]);
}

/** The share of the ink that lies on long straight lines or in solid areas. */
function straightnessOf(marks: Component[], { pixels: { data, width }, textHeight }: Print): number {
  const pixels = marks.flatMap((mark) => Array.from(mark.pixels));
  const sample = pixels.filter((_, i) => i % Math.ceil(pixels.length / 200) === 0);
  const reach = (at: number, dx: number, dy: number): number => {
    let steps = 1;
    while (
      steps < STRAIGHT_RUN * textHeight &&
      data[at + Math.round(steps * dy) * width + Math.round(steps * dx)] < 215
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

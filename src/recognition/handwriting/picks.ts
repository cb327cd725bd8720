// Answers that are picked and not written: a ringed option, a ticked box, a filled bubble. Lengths are in text heights.
import { HAN } from "../../base/han.ts";
import { runsOf } from "../../base/lists.ts";
import { median } from "../../base/stats.ts";
import { plainText, slice, trimmed } from "../../document/plain-text.ts";
import { type Span, type Spans, symbolsIn, textSpans } from "../../document/spans.ts";
import { type Component, components } from "../../image/components.ts";
import {
  areaOf,
  type Box,
  centreOf,
  contains,
  grow,
  heightOf,
  overlapY,
  type Point,
  unionOf,
  widthOf,
} from "../../image/geometry.ts";
import { levelAt } from "../../image/light.ts";
import { crop, type Raster, toGrey } from "../../image/raster.ts";
import { INK } from "./crops.ts";

export interface Picked {
  spans: Span[];
  confidence: number;
  /** In the sheet's pixels. */
  box: Box;
}

/** A side of the ring may have been read as a bracket. */
const OPTION_LETTER = /(?<=^[(（]?|\s[(（]?)[A-H](?=[.．、)）])/g;
/** A ring is sought in so many directions, between these distances from its letter's middle. */
const RING = { directions: 16, nearest: 0.35, furthest: 1.7, least: 0.85 };
/** The dark shares of a ticked box's inside and of its frame, the edge that is not its inside, and how far it is sought. */
const TICK = { ink: 0.06, frame: 0.85, edge: 0.2, reach: 0.25 };
/** A bubble's least and greatest size, and how far its sides, its neighbours' and the steps between them may differ. */
const BUBBLE = { least: 0.8, most: 3, spread: 0.2, fewest: 3 };
/** A filled bubble is darker than this against its paper. */
const FILLED = 0.65;
/** Print and filled bubbles are darker than this. */
const DARK = 170;

const picked = (text: string, confidence: number, box: Box): Picked => ({
  spans: textSpans(text, { source: "glyphs", probability: confidence }),
  confidence,
  box,
});

const boxAt = (line: Spans, index: number): Box | undefined => symbolsIn(slice(line, index, index + 1))[0]?.inSheet;

/** The options whose letter one stroke of the pen goes round. */
export function ringedOptions(lines: Spans[], pen: Raster, unit: number): Picked[] {
  const strokes = components(pen, 0, INK).filter(
    ({ box }) => Math.min(widthOf(box), heightOf(box)) > 2 * RING.nearest * unit,
  );
  return lines.flatMap((line) =>
    [...plainText(line).matchAll(OPTION_LETTER)].flatMap(({ 0: letter, index }) => {
      const box = boxAt(line, index);
      const around = box ? strokes.filter((stroke) => contains(stroke.box, centreOf(box))) : [];
      const share = Math.max(
        0,
        ...around.map((stroke) => shareAround(stroke, centreOf(box ?? stroke.box), pen.width, unit)),
      );
      return box && share >= RING.least ? picked(letter, share, box) : [];
    }),
  );
}

/** The share of directions in which a stroke stands at a ring's distance. 0 if it scribbles over the middle. */
function shareAround({ pixels }: Component, [x, y]: Point, width: number, unit: number): number {
  const found = new Set<number>();
  let inside = 0;
  for (const at of pixels) {
    const [dx, dy] = [(at % width) - x, Math.floor(at / width) - y];
    const distance = Math.hypot(dx, dy) / unit;
    if (distance < RING.nearest) inside++;
    else if (distance < RING.furthest) found.add(directionOf(dx, dy));
  }
  return inside > RING.nearest * unit ? 0 : found.size / RING.directions;
}

/** The lines that start with a box with ink in it. The page's empty boxes show what size to look for. */
export function tickedBoxes(lines: Spans[], page: Raster, unit: number): Picked[] {
  const starts = lines.flatMap((line) => {
    const [box, spans] = [boxAt(line, 0), trimmed(slice(line, 1))];
    return box && spans.length > 0 && !HAN.test(plainText(line)[0])
      ? { box, spans, isBox: /^[□☐]/.test(plainText(line)) }
      : [];
  });
  const empty = starts.filter(({ box, isBox }) => isBox && isAlike(widthOf(box), heightOf(box)));
  if (empty.length === 0) return [];
  const side = median(empty.map(({ box }) => widthOf(box)));
  return starts.flatMap(({ box, spans }) => {
    const frame = frameNear(box, side, page, unit);
    const ink = frame ? darkShare(page, grow(frame, -TICK.edge * side)) : 0;
    return frame && ink > TICK.ink ? { spans, confidence: Math.min(1, ink / TICK.ink / 2), box: frame } : [];
  });
}

/** A square of about this side whose four edges are all dark. A tick makes its glyph's box a poor guide. */
function frameNear(box: Box, side: number, page: Raster, unit: number): Box | undefined {
  const steps = Array.from(
    { length: 2 * Math.round(TICK.reach * unit) + 1 },
    (_, at) => at - Math.round(TICK.reach * unit),
  );
  const frames = [-2, 0, 2].flatMap((more) =>
    steps.flatMap((dx) =>
      steps.map((dy): Box => [box[0] + dx, box[3] + dy - side - more, box[0] + dx + side + more, box[3] + dy]),
    ),
  );
  const edgesOf = ([left, top, right, bottom]: Box): Box[] => [
    [left, top, right, top + 1],
    [left, bottom - 1, right, bottom],
    [left, top, left + 1, bottom],
    [right - 1, top, right, bottom],
  ];
  return frames.find((frame) =>
    edgesOf(frame.map(Math.round) as Box).every((edge) => darkShare(page, edge) > TICK.frame),
  );
}

function darkShare({ data, width }: Raster, box: Box): number {
  const [left, top, right, bottom] = box.map(Math.round);
  let dark = 0;
  for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) dark += Number(data[y * width + x] <= INK);
  return dark / areaOf([left, top, right, bottom]);
}

/**
 * For each row of like circles of which some are filled: the letters of those, counted from A. Evening out the light takes
 * the middle out of a disc, so that is looked at in the `photo`.
 */
export function filledBubbles(page: Raster, photo: Raster, unit: number): Picked[] {
  const round = components(page, 0, DARK).flatMap((mark) => {
    const [width, height] = [widthOf(mark.box), heightOf(mark.box)];
    if (height < BUBBLE.least * unit || height > BUBBLE.most * unit || !isAlike(width, height)) return [];
    if (!isRound(mark, page.width)) return [];
    const levelIn = (margin: number, share: number) =>
      levelAt(toGrey(crop(photo, grow(mark.box, margin * width))), share);
    return { box: mark.box, isFilled: levelIn(-1 / 4, 3 / 4) < FILLED * levelIn(1 / 4, 3 / 4) };
  });
  const levels = runsOf(
    round.sort((a, b) => a.box[1] - b.box[1]),
    (a, b) => overlapY(a.box, b.box) > heightOf(a.box) / 2,
  );
  const rows = levels.flatMap((level) => {
    level.sort((a, b) => a.box[0] - b.box[0]);
    const step = median(level.slice(1).map(({ box }, at) => centreOf(box)[0] - centreOf(level[at].box)[0]));
    return runsOf(
      level,
      (a, b) => isAlike(centreOf(b.box)[0] - centreOf(a.box)[0], step) && isAlike(widthOf(a.box), widthOf(b.box)),
    );
  });
  // In a row that lacks a circle, the letters would be miscounted.
  const count = Math.max(BUBBLE.fewest, ...rows.map(({ length }) => length));
  return rows.flatMap((row) => {
    const letters = row.flatMap(({ isFilled }, at) => (isFilled ? ("ABCDEFGH"[at] ?? []) : []));
    const isAnswered = row.length === count && letters.length > 0 && letters.length < count;
    return isAnswered ? picked(letters.join(""), 1, unionOf(row.map(({ box }) => box))) : [];
  });
}

const isAlike = (a: number, b: number): boolean => Math.abs(a - b) < BUBBLE.spread * Math.max(a, b);

/** Whether a mark reaches a circle's rim all round, and goes no further. */
function isRound({ box, pixels }: Component, width: number): boolean {
  const [[x, y], radius] = [centreOf(box), (widthOf(box) + heightOf(box)) / 4];
  const onRim = new Set<number>();
  for (const at of pixels) {
    const [dx, dy] = [(at % width) + 0.5 - x, Math.floor(at / width) + 0.5 - y];
    if (isAlike(Math.hypot(dx, dy), radius)) onRim.add(directionOf(dx, dy));
    else if (Math.hypot(dx, dy) > radius) return false;
  }
  return onRim.size === RING.directions;
}

const directionOf = (dx: number, dy: number): number =>
  Math.floor((Math.atan2(dy, dx) / (2 * Math.PI) + 1) * RING.directions) % RING.directions;

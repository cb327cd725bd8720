import { maxBy } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import { BoxIndex } from "../../image/box-index.ts";
import { areaOf, type Box, grow, heightOf, sharedArea, widthOf } from "../../image/geometry.ts";

/** In pixels: glyphs with more paper than this between them are never one. */
const LEAST_APART = 4;
/** The share of its objectness that a glyph keeps if only one of two inferences has it: a little over the mean. */
const UNPAIRED = 0.55;
/** How far apart the centres of one glyph's boxes may be: a share of their mean size or, for small ones, in pixels. */
const PLAY = { across: { share: 0.4, pixels: 2.5 }, down: { share: 0.5, pixels: 3.5 } };
/** A box is a part of another if this share of it lies inside, and it has this share of its height, as no dot does. */
const NESTED = { area: 0.72, height: 0.45 };
/** The share of the larger box from which a printed and a written glyph are one shape, and not one over the other. */
const SAME_SHAPE = 0.4;

export const xOf = ({ box }: Pick<Glyph, "box">): number => (box[0] + box[2]) / 2;

export const fromLeft = <G extends Pick<Glyph, "box">>(glyphs: readonly G[]): G[] =>
  glyphs.toSorted((a, b) => xOf(a) - xOf(b));

/** The bare paper between two glyphs, in heights of a digit. */
export const gapBetween = (before: Glyph, after: Glyph): number => (after.box[0] - before.box[2]) / after.digit;

/** Scaled about the origin, and then shifted. */
export function moved(glyph: Glyph, scale: number, dx: number, dy: number): Glyph {
  const box = glyph.box.map((edge, side) => edge * scale + (side % 2 ? dy : dx)) as Box;
  return { ...glyph, box, axis: glyph.axis * scale + dy, digit: glyph.digit * scale };
}

/** Two inferences at the same glyphs, averaged. One that an inference has missed counts as absent in it. */
export function pooled(first: readonly Glyph[], second: readonly Glyph[]): Glyph[] {
  const free = new Set(second);
  const halved = (glyph: Glyph) => ({
    ...glyph,
    objectness: glyph.classProbabilities.size > 0 ? UNPAIRED * glyph.objectness : 1,
  });
  const paired = first.map((glyph) => {
    const twin = [...free].find(({ box }) => isSamePlace(glyph.box, box) && isSamePlace(box, glyph.box));
    return twin && free.delete(twin) ? averaged(glyph, twin) : halved(glyph);
  });
  return withoutDoubles([...paired, ...[...free].map(halved)]);
}

function averaged(a: Glyph, b: Glyph): Glyph {
  const mixed = (label: string) =>
    (a.objectness * (a.classProbabilities.get(label) ?? 0) + b.objectness * (b.classProbabilities.get(label) ?? 0)) /
    (a.objectness + b.objectness);
  const classProbabilities = new Map(
    [...a.classProbabilities.keys(), ...b.classProbabilities.keys()].map((label) => [label, mixed(label)]),
  );
  const label = maxBy(classProbabilities.keys(), mixed) ?? a.label;
  const ofPath = (glyph: Glyph) => glyph.confidence / (glyph.classProbabilities.get(glyph.label) ?? 1);
  const [surer, other] = ofPath(a) * a.objectness >= ofPath(b) * b.objectness ? [a, b] : [b, a];
  const agreed = surer.path.join() === other.path.join() ? ofPath(other) : 1 - ofPath(other);
  return {
    ...surer,
    label,
    classProbabilities,
    objectness: (a.objectness + b.objectness) / 2,
    confidence: (mixed(label) * (ofPath(surer) + agreed)) / 2,
  };
}

/** Keeps the surest of the glyphs that claim one place. */
export function withoutDoubles(glyphs: readonly Glyph[]): Glyph[] {
  const kept: Glyph[] = [];
  const index = new BoxIndex<Glyph>();
  for (const glyph of glyphs.toSorted((a, b) => b.objectness - a.objectness)) {
    if (index.near(grow(glyph.box, LEAST_APART)).some((other) => isSamePlace(glyph.box, other.box))) continue;
    kept.push(glyph);
    index.add(glyph);
  }
  return kept;
}

/** Whether two boxes have one centre, or are so nested that one is a part of the other. */
function isSamePlace(a: Box, b: Box): boolean {
  // Twice the distances between the centres.
  const across = Math.abs(a[0] + a[2] - b[0] - b[2]);
  const down = Math.abs(a[1] + a[3] - b[1] - b[3]);
  if (across > widthOf(a) + widthOf(b) + 2 * PLAY.across.pixels) return false;
  const isCentred =
    across < Math.max(2 * PLAY.across.pixels, PLAY.across.share * (widthOf(a) + widthOf(b))) &&
    down < Math.max(2 * PLAY.down.pixels, PLAY.down.share * (heightOf(a) + heightOf(b)));
  // An italic f reaches over its neighbours, so it is the weaker glyph that must lie within the surer, and not be a dot.
  return isCentred || (sharedArea(a, b) > NESTED.area * areaOf(a) && heightOf(a) > NESTED.height * heightOf(b));
}

/** Printed glyphs, each less sure by as much as the same shape is also taken for handwriting. */
export function againstRivals(printed: readonly Glyph[], written: readonly Glyph[]): Glyph[] {
  const index = new BoxIndex(written);
  return printed.map((glyph) => {
    const rivals = index
      .near(glyph.box)
      .filter(({ box }) => sharedArea(box, glyph.box) > SAME_SHAPE * Math.max(areaOf(box), areaOf(glyph.box)));
    const rival = Math.max(0, ...rivals.map(({ objectness }) => objectness));
    return { ...glyph, objectness: glyph.objectness ** 2 / (glyph.objectness + rival) };
  });
}

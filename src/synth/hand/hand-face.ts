import type { Random } from "../../base/random.ts";
import { clamp } from "../../base/stats.ts";
import { type Box, heightOf, widthOf } from "../../image/geometry.ts";
import { boundsOf, longerSide, type Stroke } from "../../ink/strokes.ts";
import type { Face } from "../layout/face.ts";
import type { Dimension, Measure, Role, Spread } from "../layout/measures.ts";
import type { Sym } from "../notation/nodes.ts";
import { ALPHABET } from "../pen/alphabet.ts";
import { CHARACTER_ROOM, isChinese } from "./chinese.ts";
import type { Writer } from "./writer.ts";

/** How much of a measure's scatter lies between writers, and how much between one writer's tries. In deviations. */
const BETWEEN = 0.6;
const WITHIN = 0.65;
/** For what the training ink has too little of. */
const FALLBACK = { size: 0.16, centre: 0.08, gap: [0.4, 0.25] as Spread, dimension: [0.5, 0.1] as Spread };
const GAP_FACTORS = { formula: 1, script: 0.7, word: 0.55 };
/** The dimensions that may be negative. The rest scatter by ratio, and so stay positive. */
const SIGNED = new Set<Measure>([
  "axis",
  "fraction.shift",
  "fraction.overhang",
  "root.overhang",
  "sub.sink",
  "sup.rise",
]);
/** Beyond this many digits' length, a writer corrects a line's slope. */
const SHORT_LINE = 12;
const MAX_ASPECT = 3;
/** People draw these large on a screen. At the size of a letter, their two bars would run into one. */
const MIN_WIDTHS: Record<string, number> = { "\\parallel": 0.34, "\\|": 0.34 };
const MIN_HEIGHTS: Record<string, number> = { "=": 0.28, "\\approx": 0.4, "\\equiv": 0.48, "\\infty": 0.4 };

/** Any smaller, as a share of its usual size or of its base's, a symbol is a blot in a photo. */
const [LEAST_SIZE, LEAST_SCALE] = [0.78, 0.52];
/** A point or an upright bar is lost if it touches its neighbour, so it takes this much room, and a little more. */
const [LEAST_ROOM, THIN_BEARING] = [0.3, 0.06];

function withRoom(ink: Box): { ink: Box; room: Box } {
  const bearing = widthOf(ink) < LEAST_ROOM ? (LEAST_ROOM - widthOf(ink)) / 2 + THIN_BEARING : 0;
  return { ink, room: [ink[0] - bearing, ink[1], ink[2] + bearing, ink[3]] };
}

/** The layout's view of a writer: sizes and gaps drawn from those of real ink. `drawn` holds each symbol's strokes. */
export function handFace(writer: Writer, drawn: Map<Sym, Stroke[]>, random: Random): Face {
  const { measures } = writer.pen;
  const { neatness, spacing } = writer.style;

  /** In deviations. Measures that share a `habit` stray together. */
  const stray = (habit: string, care = 1) =>
    BETWEEN * (1.3 - 0.6 * neatness) * writer.habit(habit) + random.normal((WITHIN * (1.8 - 1.6 * neatness)) / care);
  const added = ([mean, deviation]: Spread, strayed: number) => mean + deviation * strayed;
  const scaled = ([mean, deviation]: Spread, strayed: number) =>
    mean * Math.exp(Math.min(0.55, deviation / mean) * strayed);

  function extent(symbol: Sym) {
    const { label, prose } = symbol;
    const own = boundsOf(drawn.get(symbol) ?? []);
    const zone = ALPHABET.get(label);
    if (isChinese(label)) return { ink: own, room: CHARACTER_ROOM };
    // A composite is already at its size and in its place.
    if (!zone) return withRoom(own);
    // Letters in a word are more even than those in a formula.
    const care = prose ? 2 : 1;
    const size = Math.exp(
      added(measures[`size ${label}`] ?? [Math.log(zone.size), FALLBACK.size], stray(`size ${label}`, care) / care),
    );
    const centre = added(
      measures[`centre ${label}`] ?? [zone.centre, FALLBACK.centre],
      stray(`centre ${label}`, care) / care,
    );
    const scale =
      Math.max(size, LEAST_SIZE * zone.size) /
      (zone.upright ? Math.max(heightOf(own), widthOf(own) / MAX_ASPECT) : longerSide(own));
    const half = Math.max(heightOf(own) * scale, MIN_HEIGHTS[label] ?? 0) / 2;
    const ink: Box = [0, centre - half, Math.max(widthOf(own) * scale, MIN_WIDTHS[label] ?? 0), centre + half];
    return withRoom(ink);
  }

  function gap(left: Role, right: Role, context: keyof typeof GAP_FACTORS): number {
    const usual = scaled(measures[`gap ${left} ${right}`] ?? FALLBACK.gap, stray("gap"));
    const crowding = 0.25 * Math.max(0, 0.6 - spacing);
    return usual * GAP_FACTORS[context] * spacing - crowding;
  }

  function dimension(name: Dimension): number {
    const spread = measures[name] ?? FALLBACK.dimension;
    if (SIGNED.has(name)) return added(spread, 0.8 * stray(name));
    return name.endsWith("scale")
      ? clamp(scaled(spread, 0.7 * stray(name)), LEAST_SCALE, 1.05)
      : scaled(spread, stray(name));
  }

  const slope = (length: number) =>
    added(measures.slope ?? [0, 0], stray("slope")) * Math.min(1, SHORT_LINE / length) ** 0.5;
  return { extent, gap, dimension, slope };
}

import type { Random } from "../../../src/base/random.ts";
import { maxBy } from "../../../src/base/stats.ts";
import { byLeftEdge, partsOf, pointsOf } from "../../../src/ink/cut.ts";
import { type Drawing, draw } from "../../../src/ink/draw.ts";
import { DIGIT_PIXELS, traceAtSize } from "../../../src/ink/photo.ts";
import { boundsOf, longerSide, type Stroke, typicalSize } from "../../../src/ink/strokes.ts";
import { trace } from "../../../src/ink/trace.ts";
import { drawPenStrokes } from "../../../src/recognition/formula/features.ts";
import type { ModelLoader } from "../../../src/runtime/model.ts";
import { type Drawn, ownersAlong, STRAY } from "./owners.ts";
import { photograph } from "./photo.ts";
import type { Scene } from "./strays.ts";

/** A formula as the recogniser meets it, with the glyph that each stroke belongs to. */
export interface Capture extends Drawing {
  /** For a stroke that runs through several glyphs, the one that has most of it. */
  owners: number[];
  /** Where each stroke passes from one glyph to another, as shares of its length. Undefined once they have been cut. */
  joins?: number[][];
  traced: boolean;
}

/** Traced strokes, and the owner of each of their points. */
export interface Tracing extends Drawing {
  along: number[][];
}

/** The recogniser cuts where it need not, too. */
const NEEDLESS_CUT = 0.04;

function drawnIn({ formula, strays }: Omit<Scene, "frame">): Drawn[] {
  const own = formula.glyphs.flatMap(({ strokes }, owner) => strokes.map((stroke) => ({ owner, stroke })));
  return [...own, ...strays.map((stroke) => ({ owner: STRAY, stroke }))];
}

/** As from a tablet: now and then with late strokes, strokes drawn backwards, or in no order at all. */
export function captureByPen(scene: Omit<Scene, "frame">, random?: Random): Capture {
  let drawn = drawnIn(scene);
  if (random) {
    const timed = drawn.map(({ owner, stroke }, index) => ({
      owner,
      stroke: random.chance(0.02) ? stroke.toReversed() : stroke,
      time: index + (random.chance(0.02) ? random.between(0, 8) : 0),
    }));
    drawn = random.chance(0.1) ? random.shuffled(timed) : timed.sort((a, b) => a.time - b.time);
  }
  const drawing = drawPenStrokes(drawn.map(({ stroke }) => stroke));
  return { ...drawing, owners: drawn.map(({ owner }) => owner), traced: false };
}

/** Drawn cleanly, at some size with some pen, and traced. */
export function traceDrawn(scene: Omit<Scene, "frame">, random: Random): Tracing {
  const drawn = drawnIn(scene);
  const written = drawn.map(({ stroke }) => stroke);
  const symbolSize = random.between(26, 60);
  const scale = Math.min(symbolSize / typicalSize(written), 1600 / longerSide(boundsOf(written)));
  const { pixels, strokes: placed } = draw(written, scale, Math.max(1.4, symbolSize * 0.058 * random.factor(0.35)));
  const strokes = trace(pixels);
  const owned = drawn.map(({ owner }, at) => ({ owner, stroke: placed[at] }));
  return { pixels, strokes, along: ownersAlong(strokes, owned, symbolSize) };
}

/** Photographed, and traced as a photo is. */
export async function tracePhotographed(scene: Scene, load: ModelLoader, random: Random): Promise<Tracing> {
  const photo = await photograph(scene, random);
  const { pixels, strokes } = await traceAtSize(photo.picture, load);
  return { pixels, strokes, along: ownersAlong(strokes, drawnIn(photo), DIGIT_PIXELS) };
}

const changesIn = (owners: number[]) => [...owners.keys()].filter((at) => at > 0 && owners[at] !== owners[at - 1]);
const mainOwner = (owners: number[]) =>
  maxBy(new Set(owners), (owner) => owners.filter((other) => other === owner).length) ?? STRAY;

/** The strokes as they were traced, from which the recogniser learns where to cut. */
export function captureUncut({ pixels, strokes, along }: Tracing): Capture {
  const joins = along.map((owners) => changesIn(owners).map((at) => (at - 0.5) / (owners.length - 1)));
  return { pixels, strokes, owners: along.map(mainOwner), joins, traced: true };
}

/** The strokes as the recogniser leaves them when it has cut, not quite exactly, between the glyphs. */
export function captureCut({ pixels, strokes, along }: Tracing, random: Random): Capture {
  const parts = strokes.flatMap((stroke: Stroke, index) => {
    const cuts = changesIn(along[index]).map((at) => Math.round(at + random.normal(1.3)));
    if (stroke.length > 12 && random.chance(NEEDLESS_CUT)) cuts.push(4 + random.index(stroke.length - 8));
    return partsOf(strokes, index, cuts);
  });
  const sorted = byLeftEdge(strokes, parts);
  return {
    pixels,
    strokes: sorted.map((part) => pointsOf(strokes, part)),
    owners: sorted.map(({ stroke, from, to }) => mainOwner(along[stroke].slice(from, to + 1))),
    traced: true,
  };
}

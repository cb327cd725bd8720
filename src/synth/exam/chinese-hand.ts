import type { Random } from "../../base/random.ts";
import { createRaster } from "../../image/raster.ts";
import { fillOnto } from "../../ink/fill.ts";
import { chineseFont, EM } from "../../ink/fonts.ts";
import type { Glyph } from "../../ink/formula.ts";
import { lengthOf, mapPoints, resample, type Stroke } from "../../ink/strokes.ts";
import { trace } from "../../ink/trace.ts";

const FONT = chineseFont("noto-sans-sc", 300);
const SIDE = 64;
const PITCH = 1.45;
const skeletons = new Map<string, Stroke[]>();

/** The centre lines of a printed character, from -0.5 to 0.5. */
function skeletonOf(character: string): Stroke[] {
  const known = skeletons.get(character);
  if (known) return known;
  const map = createRaster(SIDE, SIDE);
  fillOnto(
    map,
    mapPoints(FONT(character)?.outlines ?? [], (x, y) => [(x / EM) * SIDE, (y / EM + 0.88) * SIDE]),
  );
  const strokes = trace(map).map((stroke) => resample(stroke, 3 + Math.ceil(lengthOf(stroke) / 6)));
  skeletons.set(
    character,
    mapPoints(strokes, (x, y) => [x / SIDE - 0.5, y / SIDE - 0.5]),
  );
  return skeletonOf(character);
}

/**
 * Chinese words that pass for handwriting, from x = 0 on the baseline. There is no Chinese ink to learn from,
 * so these are a typeface's centre lines, bent, and with the rising bars of a quick hand.
 */
export function writeChinese(text: string, random: Random): Glyph[] {
  const rise = random.between(0.08, 0.28);
  return [...text].map((label, place) => {
    const size = 1.4 * random.factor(0.08);
    const [bendX, bendY, phase] = [random.normal(0.05), random.normal(0.05), random.between(0, 6)];
    const strokes = skeletonOf(label).flatMap((stroke) => {
      const [dx, dy, turn] = [random.normal(0.025), random.normal(0.025), random.normal(0.07)];
      return mapPoints([stroke], (x, y) => [
        PITCH * (place + 0.5) + size * (0.9 * x + dx - turn * y + bendX * Math.sin(5 * y + phase)),
        -0.5 + size * (y + dy + (turn - rise) * x + bendY * Math.sin(5 * x + phase)),
      ]);
    });
    return { label, strokes };
  });
}

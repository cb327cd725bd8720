// The detector's cores, and what they say about the bars and rules that lie near them.
import { type Box, centreOf } from "../image/geometry.ts";
import { resize } from "../image/raster.ts";
import type { Ocr } from "../ocr/engine.ts";
import { findRibbons, middleAt, type Ribbon, TEXT_TO_CORE } from "../ocr/ribbons.ts";
import { mean } from "../stats.ts";
import type { Print } from "./print.ts";

/** The text height at which the detector works best. */
const DETECTION_HEIGHT = 17;

export async function detectCores({ pixels, textHeight }: Print, ocr: Ocr): Promise<Ribbon[]> {
  const scale = Math.min(1, DETECTION_HEIGHT / textHeight);
  const map = await ocr.detect(await resize(pixels, pixels.width * scale, pixels.height * scale));
  return findRibbons(await resize(map, pixels.width, pixels.height));
}

/** Whether the top and the foot of a box both lie on lines that run on past it. */
export function cutsThroughLines(box: Box, cores: Ribbon[], textHeight: number): boolean {
  const passing = cores.filter((core) => core.left < box[0] - textHeight && core.right > box[2] + textHeight);
  const ys = passing.map((core) => middleAt(core, centreOf(box)[0], textHeight));
  return [box[1] + 0.4 * textHeight, box[3] - 0.4 * textHeight].every((end) =>
    ys.some((y) => Math.abs(y - end) < 0.35 * textHeight),
  );
}

/** Whether a rule is a stroke of a large character, as in a title. */
export function isWithinLine(rule: Box, core: Ribbon): boolean {
  const [x, y] = centreOf(rule);
  const drop = (y - middleAt(core, x, core.thickness)) / (TEXT_TO_CORE * core.thickness);
  return x > core.left && x < core.right && drop > -0.5 && drop < 0.2;
}

/** Whether a core lies within a box, give or take its blurred ends. */
export function liesWithin(core: Ribbon, [left, top, right, bottom]: Box): boolean {
  const [y, slack] = [mean(core.middle), 1.5 * core.thickness];
  return core.left > left - slack && core.right < right + slack && y > top && y < bottom;
}

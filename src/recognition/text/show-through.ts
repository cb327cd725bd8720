import { median } from "../../base/stats.ts";
import { levelAt } from "../../image/light.ts";
import { crop, type Raster, toGrey } from "../../image/raster.ts";
import type { ReadLine } from "./lines.ts";

/** The shares of a line's box that are darker than the middle of its strokes, and than its paper. */
const [INK_SHARE, PAPER_SHARE] = [0.04, 0.8];
/** The other side's print is paler than this against the page's own. Being mirrored, it is also read less surely. */
const [PALE, SURE] = [0.45, 0.85];

/** The lines, less those that shine through from the back of the sheet. */
export function withoutShowThrough(lines: ReadLine[], photo: Raster): ReadLine[] {
  const contrastOf = ({ box }: ReadLine) => {
    const grey = toGrey(crop(photo, box));
    return 1 - levelAt(grey, INK_SHARE) / Math.max(1, levelAt(grey, PAPER_SHARE));
  };
  const sure = lines.filter(({ confidence }) => confidence >= SURE);
  if (sure.length === lines.length || sure.length === 0) return lines;
  const usual = median(sure.map(contrastOf));
  return lines.filter((line) => line.confidence >= SURE || contrastOf(line) > PALE * usual);
}

// Light print on a dark band. The readers know only dark print, so the band is turned inside out.
import { components } from "../../image/components.ts";
import { areaOf, type Box, grow, heightOf, pixelBox, widthOf } from "../../image/geometry.ts";
import { levelAt } from "../../image/light.ts";
import { dilate, erode } from "../../image/morphology.ts";
import { crop, greyAt, type Raster, resize, toGrey } from "../../image/raster.ts";

/** The page is looked at with text this many pixels high. */
const TEXT_PIXELS = 6;
/** The share of a page's pixels that are darker than its paper, and a band's level against the paper's. */
const [PAPER_SHARE, DARK] = [0.7, 0.55];
/** In text heights: a band's least and most height, and its least width. */
const [LOWEST, HIGHEST, NARROWEST] = [1.1, 5, 4];
/** The share of its box that a band fills, and the least and most of it that its print takes. */
const [SOLID, LEAST_PRINT, MOST_PRINT] = [0.9, 0.02, 0.35];

/** The page itself if it has no band. */
export async function withoutBanners(page: Raster, textHeight: number): Promise<Raster> {
  const scale = TEXT_PIXELS / textHeight;
  const small = toGrey(await resize(page, page.width * scale, page.height * scale));
  const paper = levelAt(small, PAPER_SHARE);
  let result = page;
  for (const { box: found, pixels } of components(dilate(erode(small, 1), 1), 0, DARK * paper)) {
    const [width, height] = [widthOf(found) / TEXT_PIXELS, heightOf(found) / TEXT_PIXELS];
    if (height < LOWEST || height > HIGHEST || width < NARROWEST || pixels.length < SOLID * areaOf(found)) continue;
    const box = pixelBox(grow(found, 1).map((edge) => edge / scale) as Box, page);
    const inner = toGrey(crop(page, grow(box, -2 / scale)));
    const band = levelAt(inner, 1 / 2);
    const middle = (band + paper) / 2;
    const print = inner.data.filter((level) => level > middle).length / inner.data.length;
    if (band > DARK * paper || print < LEAST_PRINT || print > MOST_PRINT) continue;
    if (result === page) result = { ...page, data: page.data.slice() };
    const inside = grow(box, -2 / scale);
    for (let y = box[1]; y < box[3]; y++) {
      for (let x = box[0], at = y * page.width + x; x < box[2]; x++, at++) {
        const isRim = x < inside[0] || x >= inside[2] || y < inside[1] || y >= inside[3];
        const ink = isRim ? 0 : Math.min(1, Math.max(0, (greyAt(page, at) - band) / (paper - band)));
        result.data.fill(paper * (1 - ink), at * page.channels, (at + 1) * page.channels);
      }
    }
  }
  return result;
}

// A clean page as a pupil and a phone leave it.
import type { Random } from "../../../src/base/random.ts";
import { fromSharp, type Raster, resize, toRgb, toSharp } from "../../../src/image/raster.ts";
import { photograph } from "../../../src/synth/render/camera.ts";
import { inkOf, PENS } from "../../../src/synth/render/inks.ts";
import { layerFor, stain } from "../../../src/synth/render/paint.ts";

/** In pixels: a digit's usual height on a page at 200 dots an inch. */
const DIGIT = 21;
const MOST_CROPS = 70;

/** `crops` are of real handwriting, white on black. */
export async function wornPhoto(page: Raster, crops: Raster[], random: Random): Promise<Buffer> {
  const [scene, pen] = [toRgb(page), layerFor(page)];
  for (let left = random.index(MOST_CROPS); left > 0; left--) {
    const [crop, zoom] = [random.pick(crops), random.between(1.2, 1.8)];
    const { data, width, height } = await resize(crop, zoom * crop.width, zoom * crop.height);
    if (width >= pen.width || height >= pen.height) continue;
    const corner = random.index(pen.height - height) * pen.width + random.index(pen.width - width);
    for (const [at, level] of data.entries()) {
      const to = corner + Math.floor(at / width) * pen.width + (at % width);
      pen.data[to] = Math.max(pen.data[to], level);
    }
  }
  stain(scene, pen, inkOf(random.pick(PENS), random), random);
  const zoom = random.between(0.5, 0.9);
  const small = await resize(scene, zoom * scene.width, zoom * scene.height);
  const turned = await fromSharp(toSharp(small).rotate(random.normal(1.5), { background: "#887766" }), 3);
  return photograph(turned, zoom * DIGIT * random.between(1, 1.6), random);
}

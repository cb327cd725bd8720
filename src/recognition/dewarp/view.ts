import { type Box, heightOf, type Point, widthOf } from "../../image/geometry.ts";
import { type Raster, resize } from "../../image/raster.ts";
import { coarsened, warp } from "../../image/warp.ts";

/** A change of coordinates that can be undone. */
export interface Transform {
  forward(point: Point): Point;
  back(point: Point): Point;
}

/** The transforms applied one after another. */
export function compose(...steps: Transform[]): Transform {
  return {
    forward: (point) => steps.reduce((at, step) => step.forward(at), point),
    back: (point) => steps.reduceRight((at, step) => step.back(at), point),
  };
}

export function scaling(factor: number): Transform {
  return { forward: ([x, y]) => [x * factor, y * factor], back: ([x, y]) => [x / factor, y / factor] };
}

/** Turns the direction `angle` onto the x axis. */
export function levelling(angle: number): Transform {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    forward: ([x, y]) => [x * cos + y * sin, y * cos - x * sin],
    back: ([x, y]) => [x * cos - y * sin, y * cos + x * sin],
  };
}

export function originAt([left, top]: Point): Transform {
  return { forward: ([x, y]) => [x - left, y - top], back: ([x, y]) => [x + left, y + top] };
}

/** A new picture of a photo, with the way from the photo's pixels to its own. */
export interface View {
  pixels: Raster;
  transform: Transform;
  /** How much larger it is than the window that was asked for. */
  zoom: number;
}

interface Framing {
  /** The part to show, in the coordinates that the transform gives. */
  window: Box;
  /** The zoom wanted, which `maxPixels` may cut down. */
  zoom: number;
  maxPixels: number;
}

/** Up to this factor, the warp scales as well as `resize` does. */
const NEAR_SCALE = 1.15;
/** The scaled photo has at most this many times `maxPixels`, which bounds the memory when the window is small. */
const MAX_SOURCE = 3;

export async function renderView(photo: Raster, transform: Transform, framing: Framing): Promise<View> {
  const { window, maxPixels } = framing;
  const zoom = Math.min(framing.zoom, Math.sqrt(maxPixels / (widthOf(window) * heightOf(window))));
  const framed = compose(transform, originAt([window[0], window[1]]), scaling(zoom));
  const [width, height] = [widthOf(window) * zoom, heightOf(window) * zoom];
  // The warp's bilinear samples are only sharp and free of aliasing near 1:1, so the scaling is done first.
  const [[x0, y0], [x1, y1]] = [0, 1].map((step) => framed.back([width / 2 + step, height / 2]));
  const largest = Math.sqrt((MAX_SOURCE * maxPixels) / (photo.width * photo.height));
  const scale = Math.min(1 / Math.hypot(x1 - x0, y1 - y0), largest);
  const isNear = Math.abs(Math.log(scale)) < Math.log(NEAR_SCALE);
  const source = isNear ? photo : await resize(photo, photo.width * scale, photo.height * scale);
  const toSource = coarsened((point) => {
    const [x, y] = framed.back(point);
    return [(x * source.width) / photo.width, (y * source.height) / photo.height];
  });
  const pixels = warp(source, width, height, toSource);
  return { pixels, transform: framed, zoom };
}

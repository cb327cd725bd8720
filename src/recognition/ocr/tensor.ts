import type { Raster } from "../../image/raster.ts";
import type { Tensor } from "../../runtime/model.ts";

/** A grey raster as PP-OCR takes it: [1, 3, height, width], from -1 for black to 1, padded with white. */
export function toTensor(grey: Raster, width: number, height: number): Tensor<Float32Array> {
  const plane = width * height;
  const data = new Float32Array(3 * plane).fill(1, 0, plane);
  for (let y = 0; y < grey.height; y++) {
    for (let x = 0; x < grey.width; x++) data[y * width + x] = grey.data[y * grey.width + x] / 127.5 - 1;
  }
  data.copyWithin(plane, 0, plane).copyWithin(2 * plane, 0, plane);
  return { data, dims: [1, 3, height, width] };
}

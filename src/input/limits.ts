import { InputError } from "../base/errors.ts";

export const MAX_BYTES = 100_000_000;
export const MAX_PIXELS = 100_000_000;
const MAX_SIDE = 1_000_000;
const MAX_PAGES = 500;

export function checkByteCount(bytes: number): void {
  if (bytes > MAX_BYTES) throw new InputError("too-large", `the file is over the limit of ${MAX_BYTES / 1e6} MB`);
}

export function checkPixelCount(width: number, height: number): void {
  if (width * height > MAX_PIXELS) {
    throw new InputError("too-large", `${width}x${height} pixels is over the limit of ${MAX_PIXELS / 1e6} megapixels`);
  }
  if (Math.max(width, height) > MAX_SIDE) {
    throw new InputError("too-large", `${width}x${height} pixels is over the limit of ${MAX_SIDE} on a side`);
  }
}

export function checkPageCount(pages: number): void {
  if (pages > MAX_PAGES) throw new InputError("too-large", `${pages} pages is over the limit of ${MAX_PAGES}`);
}

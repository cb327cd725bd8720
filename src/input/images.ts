import sharp from "sharp";
import { checkPageCount, checkPixelCount } from "./limits.ts";
import { type Header, type PageImage, type PageSource, toPageImage } from "./page-image.ts";

/** JPEG, PNG, WebP and TIFF. Only a TIFF has pages: the other formats' frames are an animation. */
export async function openWithSharp(bytes: Uint8Array): Promise<PageSource> {
  // The pixel limit is checked here, from the header, to give our own message.
  const load = (page: number) => sharp(bytes, { page, autoOrient: true, failOn: "error", limitInputPixels: false });
  const first = await load(0).metadata();
  const count = first.format === "tiff" ? (first.pages ?? 1) : 1;
  checkPageCount(count);
  const headers: Header[] = [];
  for (let page = 0; page < count; page++) {
    const { autoOrient: size, hasAlpha } = page === 0 ? first : await load(page).metadata();
    checkPixelCount(size.width, size.height);
    headers.push({ ...size, hasAlpha });
  }
  return { count, read: (page) => toPageImage(load(page), headers[page]), close() {} };
}

export async function openBmp(bytes: Uint8Array): Promise<PageSource> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  // The height is negative where rows are stored from the top.
  checkPixelCount(buffer.readInt32LE(18), Math.abs(buffer.readInt32LE(22)));
  const { decode } = await import("bmp-ts");
  const read = () => {
    const { data, width, height } = decode(buffer, { toRGBA: true });
    // Most BMP files have no alpha, and the decoder then leaves it 0 throughout.
    if (!data.some((value, at) => at % 4 === 3 && value > 0)) {
      for (let at = 3; at < data.length; at += 4) data[at] = 255;
    }
    return fromRgba(data, width, height);
  };
  return { count: 1, read, close() {} };
}

/** What `heic-decode` returns; its published types leave out the sizes and `dispose`. */
type HeicImages = { width: number; height: number; decode(): Promise<{ data: Uint8ClampedArray }> }[] & {
  dispose(): void;
};

export async function openHeic(bytes: Uint8Array): Promise<PageSource> {
  checkBoxesFit(bytes);
  const { default: heic } = await import("heic-decode");
  const images = (await heic.all({ buffer: bytes })) as unknown as HeicImages;
  const [{ width, height, decode }] = images;
  try {
    checkPixelCount(width, height);
    const page = await fromRgba((await decode()).data, width, height);
    return { count: 1, read: async () => page, close() {} };
  } finally {
    images.dispose();
  }
}

/** The HEIC decoder reports a cut-off file on standard output, so that is found first, from the boxes' lengths. */
function checkBoxesFit(bytes: Uint8Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at + 16 <= bytes.length; ) {
    // A length of 1 means that a 64-bit one follows, and 0 that the box runs to the end.
    const length = view.getUint32(at) === 1 ? Number(view.getBigUint64(at + 8)) : view.getUint32(at);
    const isMedia = /^(mdat|meta)$/.test(String.fromCharCode(...bytes.subarray(at + 4, at + 8)));
    if (isMedia && at + length > bytes.length) throw new Error("it ends before its picture does");
    at += length || Infinity;
  }
}

export function fromRgba(data: Uint8Array | Uint8ClampedArray, width: number, height: number): Promise<PageImage> {
  return toPageImage(sharp(data, { raw: { width, height, channels: 4 } }), { width, height, hasAlpha: true });
}

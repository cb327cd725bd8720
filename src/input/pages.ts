import { InputError, messageOf } from "../base/errors.ts";
import { PAGE_FORMATS, type PageFormat, pageFormatOf } from "./format.ts";
import { openBmp, openHeic, openWithSharp } from "./images.ts";
import type { PageSource } from "./page-image.ts";
import { openPdf } from "./pdf/document.ts";

const OPENERS: Record<PageFormat, (bytes: Uint8Array) => Promise<PageSource>> = {
  JPEG: openWithSharp,
  PNG: openWithSharp,
  WebP: openWithSharp,
  TIFF: openWithSharp,
  BMP: openBmp,
  HEIC: openHeic,
  PDF: openPdf,
};

/** Opens an image or PDF. The limits are checked from its headers, before any pixel is decoded. */
export async function openPages(bytes: Uint8Array): Promise<PageSource> {
  const format = pageFormatOf(bytes);
  if (!format) {
    throw new InputError("unsupported-format", `the file is not an image or PDF (expected ${PAGE_FORMATS.join(", ")})`);
  }
  const source = await decoding(`the ${format} file`, () => OPENERS[format](bytes));
  const subject = (index: number) => `${source.count > 1 ? `page ${index + 1} of ` : ""}the ${format} file`;
  return { ...source, read: (index) => decoding(subject(index), () => source.read(index)) };
}

async function decoding<T>(subject: string, decode: () => Promise<T>): Promise<T> {
  try {
    return await decode();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("unreadable", `${subject} is cut off or damaged (${messageOf(error)})`, { cause: error });
  }
}

import { decodeText } from "./text.ts";

export type PageFormat = "JPEG" | "PNG" | "WebP" | "TIFF" | "BMP" | "HEIC" | "PDF";

/** How much of a file `pageFormatOf` looks at. */
export const SIGNATURE_BYTES = 1024;

// Matched against the first bytes, read as Latin-1.
const SIGNATURES: [PageFormat, RegExp][] = [
  ["JPEG", /^\xff\xd8\xff/],
  ["PNG", /^\x89PNG/],
  ["WebP", /^RIFF.{4}WEBP/s],
  ["TIFF", /^(II[*+]\0|MM\0[*+])/],
  ["BMP", /^BM.{13}\0{3}/s],
  ["HEIC", /^.{4}ftyp(hei[cx]|hev[cx]|mif1|msf1)/s],
  // PDF viewers accept a preamble before the header, and scanners do write one.
  ["PDF", /%PDF-\d\.\d/],
];

export const PAGE_FORMATS = SIGNATURES.map(([format]) => format);

/** The format that a file's content shows. Its name plays no part. */
export function pageFormatOf(bytes: Uint8Array): PageFormat | undefined {
  const head = Buffer.from(bytes.subarray(0, SIGNATURE_BYTES)).toString("latin1");
  return SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
}

/** Whether a file in a folder is meant as a page. A broken `scan.jpg` is, so that it is reported and not passed over. */
export function isMeantAsPage(path: string, head: Uint8Array): boolean {
  return pageFormatOf(head) !== undefined || /\.(jpe?g|png|webp|tiff?|bmp|hei[cf]|pdf)$/i.test(path);
}

const INKML_START = /^\s*(<.*)?<(\w+:)?ink[\s>/]/s;
// A result has "strokes" too, but starts with its version and LaTeX.
const STROKE_JSON_START = /^\s*\{(?!\s*"version":\s*\d+,\s*"latex").*"strokes"\s*:/s;

/** Whether a file in a folder is meant as handwriting: a page, InkML or stroke JSON, but no other XML or JSON. */
export function isMeantAsWriting(path: string, head: Uint8Array): boolean {
  const text = decodeText(head);
  return isMeantAsPage(path, head) || /\.inkml$/i.test(path) || INKML_START.test(text) || STROKE_JSON_START.test(text);
}

import type { PDFiumDocument, PDFiumLibrary } from "@hyzyla/pdfium";
import { InputError, messageOf } from "../base/errors.ts";
import { fromRgba } from "./images.ts";
import { checkPageCount } from "./limits.ts";
import { type PageImage, type PageSource, workingSize } from "./page-image.ts";

/** A PDF has no pixels of its own, so its boxes are given at this resolution. */
const DOTS_PER_INCH = 200;
const POINTS_PER_INCH = 72;

let library: Promise<PDFiumLibrary> | undefined;

export async function openPdf(bytes: Uint8Array): Promise<PageSource> {
  // PDFium would mend a cut-off file and silently leave out what is missing.
  if (!Buffer.from(bytes.subarray(-65_536)).includes("%%EOF")) throw new Error("its end marker is missing");
  const document = await loadDocument(bytes);
  try {
    const count = document.getPageCount();
    if (count === 0) throw new InputError("empty", "the PDF has no pages");
    checkPageCount(count);
    return { count, read: (index) => renderPage(document, index), close: () => document.destroy() };
  } catch (error) {
    document.destroy();
    throw error;
  }
}

async function loadDocument(bytes: Uint8Array): Promise<PDFiumDocument> {
  library ??= import("@hyzyla/pdfium").then(({ PDFiumLibrary }) => PDFiumLibrary.init());
  try {
    return await (await library).loadDocument(bytes);
  } catch (error) {
    if (!/password|security/i.test(messageOf(error))) throw error;
    throw new InputError("encrypted", "the PDF is encrypted; save a copy without its password", { cause: error });
  }
}

async function renderPage(document: PDFiumDocument, index: number): Promise<PageImage> {
  const page = document.getPage(index);
  const { originalWidth, originalHeight } = page.getOriginalSize();
  const [width, height] = [originalWidth, originalHeight].map((points) =>
    Math.max(1, Math.round((points * DOTS_PER_INCH) / POINTS_PER_INCH)),
  );
  // Scanning apps often write one point a pixel, which makes a poster of the page.
  const bitmap = await page.render({ ...workingSize(width, height), render: "bitmap" });
  return { ...(await fromRgba(bitmap.data, bitmap.width, bitmap.height)), width, height };
}

import { InputError } from "../../base/errors.ts";
import { darkOnLight } from "../../image/polarity.ts";
import { checkPageCount } from "../limits.ts";
import type { PageImage, PageSource } from "../page-image.ts";
import { PdfPage } from "./page.ts";
import { loadPdfium } from "./pdfium.ts";
import { drawWithLayer } from "./text-layer.ts";

/** PDFium's errors for a password, and for a kind of encryption that it does not know. */
const ENCRYPTED = [4, 5];
/** Some writers leave padding after the end marker. */
const TAIL_BYTES = 65_536;

export async function openPdf(bytes: Uint8Array): Promise<PageSource> {
  // PDFium would mend a cut-off file and silently leave out what is missing.
  if (!Buffer.from(bytes.subarray(-TAIL_BYTES)).includes("%%EOF")) throw new Error("its end marker is missing");
  const pdfium = await loadPdfium();
  const { api } = pdfium;
  const file = pdfium.allocate(bytes.length);
  pdfium.bytes(file, bytes.length).set(bytes);
  const document = api.FPDF_LoadMemDocument(file, bytes.length, "");
  if (!document) {
    pdfium.free(file);
    if (!ENCRYPTED.includes(api.FPDF_GetLastError())) throw new Error("it is not a well-formed PDF");
    throw new InputError("encrypted", "the PDF is encrypted; save a copy without its password");
  }
  const formInfo = api.PDFiumExt_OpenFormFillInfo();
  const form = api.PDFiumExt_InitFormFillEnvironment(document, formInfo);

  async function read(index: number): Promise<PageImage> {
    const page = new PdfPage(pdfium, document, form, index);
    try {
      const { shown, layer } = await drawWithLayer(page);
      return { ...page.size, pixels: darkOnLight(shown), layer };
    } finally {
      page.close();
    }
  }
  function close(): void {
    api.PDFiumExt_ExitFormFillEnvironment(form);
    api.PDFiumExt_CloseFormFillInfo(formInfo);
    api.FPDF_CloseDocument(document);
    pdfium.free(file);
  }

  try {
    const count = api.FPDF_GetPageCount(document);
    if (count === 0) throw new InputError("empty", "the PDF has no pages");
    checkPageCount(count);
    return { count, read, close };
  } catch (error) {
    close();
    throw error;
  }
}

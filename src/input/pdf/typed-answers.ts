// What a pupil has typed onto a PDF: filled form fields, and text annotations.
import type { Box } from "../../image/geometry.ts";
import type { PdfPage } from "./page.ts";

export interface TypedAnswer {
  text: string;
  box: Box;
}

/** PDFium's numbers for kinds of annotation and of field. */
const [FREE_TEXT, WIDGET] = [3, 20];
const [CHECK_BOX, RADIO_BUTTON, COMBO_BOX, LIST_BOX, TEXT_FIELD] = [2, 3, 4, 5, 6];
/** An annotation's flags that keep it off the screen. */
const [HIDDEN, NO_VIEW] = [0x02, 0x20];
/** A field that the pupil cannot fill holds the paper's own text. */
const READ_ONLY = 0x01;
/** The values that say no more than that a box is ticked. */
const TICKED = /^(?:yes|on|)$/i;

/** Takes the typed answers off a page, so that it is drawn without them from then on. */
export function takeTypedAnswers(page: PdfPage): TypedAnswer[] {
  const { api } = page.pdfium;
  const answers: TypedAnswer[] = [];
  for (let at = 0; at < api.FPDFPage_GetAnnotCount(page.handle); at++) {
    const annotation = api.FPDFPage_GetAnnot(page.handle, at);
    const flags = api.FPDFAnnot_GetFlags(annotation);
    const text = flags & (HIDDEN | NO_VIEW) ? "" : textOf(page, annotation).trim();
    if (text) {
      answers.push({ text, box: page.rectangle((to) => api.FPDFAnnot_GetRect(annotation, to)) });
      api.FPDFAnnot_SetFlags(annotation, flags | HIDDEN);
    }
    api.FPDFPage_CloseAnnot(annotation);
  }
  return answers;
}

function textOf({ pdfium, form }: PdfPage, annotation: number): string {
  const { api } = pdfium;
  const kind = api.FPDFAnnot_GetSubtype(annotation);
  if (kind === FREE_TEXT)
    return pdfium.string("utf16le", (to, length) => api.FPDFAnnot_GetStringValue(annotation, "Contents", to, length));
  if (kind !== WIDGET || api.FPDFAnnot_GetFormFieldFlags(form, annotation) & READ_ONLY) return "";
  const field = api.FPDFAnnot_GetFormFieldType(form, annotation);
  if ([TEXT_FIELD, COMBO_BOX, LIST_BOX].includes(field))
    return pdfium.string("utf16le", (to, length) => api.FPDFAnnot_GetFormFieldValue(form, annotation, to, length));
  if (![CHECK_BOX, RADIO_BUTTON].includes(field) || !api.FPDFAnnot_IsChecked(form, annotation)) return "";
  const value = pdfium.string("utf16le", (to, length) =>
    api.FPDFAnnot_GetFormFieldExportValue(form, annotation, to, length),
  );
  return TICKED.test(value) ? "✓" : value;
}

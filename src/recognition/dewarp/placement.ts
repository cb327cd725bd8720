import type { Span, Spans } from "../../document/spans.ts";
import { mapSymbols } from "../../document/spans.ts";
import { type Box, boundsOf, cornersOf, heightOf, pixelBox, widthOf } from "../../image/geometry.ts";
import type { Mapping } from "../../image/warp.ts";
import { mapBox } from "../../image/warp.ts";
import type { Sheet } from "./sheet.ts";

/** A box of the sheet's pixels, as the upright box that holds it in the upload. */
export function boxInUpload(box: Box, sheet: Sheet, upload: Box): Box {
  return pixelBox(mapBox(box, sheet.transform.back), { width: widthOf(upload), height: heightOf(upload) });
}

/** A box of the sheet's pixels, in text heights. */
export function placeOf(box: Box, { textHeight }: Sheet): Box {
  return box.map((edge) => edge / textHeight) as Box;
}

/** A place in text heights, in the sheet's pixels. */
export function boxInSheet(place: Box, { textHeight }: Pick<Sheet, "textHeight">): Box {
  return place.map((edge) => edge * textHeight) as Box;
}

/** Gives each symbol that has a place on the sheet its box in the upload. */
export function locateSymbols(spans: Spans, back: Mapping, upload: { page: number; box: Box }): Span[] {
  const size = { width: widthOf(upload.box), height: heightOf(upload.box) };
  return mapSymbols(spans, (symbol) => {
    const box = symbol.inSheet && pixelBox(boundsOf(cornersOf(symbol.inSheet).map(back)), size);
    return box ? { ...symbol, page: upload.page, box } : symbol;
  });
}

/** Where a box of the sheet's pixels is, as a node gives it. */
export function locate(box: Box, sheet: Sheet, upload: { page: number; box: Box }) {
  return { page: upload.page, box: boxInUpload(box, sheet, upload.box), place: placeOf(box, sheet) };
}

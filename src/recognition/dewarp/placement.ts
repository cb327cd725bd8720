import { type Box, heightOf, pixelBox, widthOf } from "../../image/geometry.ts";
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

/** Where a box of the sheet's pixels is, as a node gives it. */
export function locate(box: Box, sheet: Sheet, upload: { page: number; box: Box }) {
  return { page: upload.page, box: boxInUpload(box, sheet, upload.box), place: placeOf(box, sheet) };
}

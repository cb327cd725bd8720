import { symbolsIn } from "../../document/spans.ts";
import { type Box, grow } from "../../image/geometry.ts";
import { meshOf } from "../../image/mesh.ts";
import { toSharp } from "../../image/raster.ts";
import { findOcclusions } from "../../layout/occlusions.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { locate } from "../../recognition/dewarp/placement.ts";
import { measureInk } from "../../recognition/text/symbol-ink.ts";
import { unreadMarks } from "../../recognition/text/unread.ts";

/** In text heights. */
const MESH_STEP = 4;

/** Keeps what the verifier needs of a page's pixels: each symbol's ink, unread print, whatever covers the paper, and the sheet. */
export const gatherEvidenceStage: PageStage = {
  scope: "page",
  needs: ["sheet", "print", "lines", "figures"],
  adds: ["evidence"],
  async run({ document, page, layers }) {
    const [sheet, print] = [layers.get("sheet"), layers.get("print")];
    const { lit, photo, textHeight } = sheet;
    const [covers, jpeg] = await Promise.all([
      findOcclusions(photo, print.predictions.printed, textHeight),
      toSharp(lit).jpeg({ quality: 88 }).toBuffer(),
    ]);
    measureInk(
      document.nodes("line").flatMap(({ spans }) => symbolsIn(spans)),
      print,
    );
    const read = document
      .nodes("line", "figure")
      .map(
        (node) =>
          (node.kind === "line" ? (node.extent ?? node.place) : grow(node.place, 1)).map(
            (edge) => edge * textHeight,
          ) as Box,
      );
    for (const box of unreadMarks(print, read))
      document.add("unread", { ...locate(box, sheet, page), confidence: 1 }, page);
    for (const box of covers) document.add("cover", { ...locate(box, sheet, page), confidence: 1 }, page);
    const toUpload = meshOf(sheet.transform.back, lit.width, lit.height, MESH_STEP * textHeight);
    document.add("sheet", { page: page.page, box: page.box, confidence: 1, jpeg, textHeight, toUpload }, page);
  },
};

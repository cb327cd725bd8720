import { type Box, boundsOf, type Point } from "../../image/geometry.ts";
import { createRaster, type Raster } from "../../image/raster.ts";
import { workingSize } from "../page-image.ts";
import type { Pdfium } from "./pdfium.ts";

/** A PDF has no pixels of its own, so its boxes are given at this resolution. */
const DOTS_PER_INCH = 200;
const POINTS_PER_INCH = 72;
/** PDFium's flags: draw annotations, and give red before blue. */
const [WITH_ANNOTATIONS, RED_FIRST] = [0x01, 0x10];
/** PDFium maps points to whole pixels, so it is asked about a page this many pixels wide and high. */
const FINE_GRID = 2 ** 20;
/** In points: far enough apart to measure that mapping exactly. */
const BASELINE = 100;

/** An open page. Boxes are in the pixels that it is drawn in. */
export class PdfPage {
  readonly handle: number;
  /** As a viewer shows it, at 200 dots an inch. */
  readonly size: { width: number; height: number };
  /** Scanning apps often write one point a pixel, which makes a poster of the page, so it may be drawn smaller. */
  readonly drawnSize: { width: number; height: number };
  /** From the page's own points, whatever its rotation and crop. */
  readonly toPixels: (point: Point) => Point;

  constructor(
    readonly pdfium: Pdfium,
    document: number,
    /** The handle of the document's form. */
    readonly form: number,
    index: number,
  ) {
    const { api } = pdfium;
    this.handle = api.FPDF_LoadPage(document, index);
    if (!this.handle) throw new Error("the page cannot be loaded");
    const [width, height] = [api.FPDF_GetPageWidthF(this.handle), api.FPDF_GetPageHeightF(this.handle)].map((points) =>
      Math.max(1, Math.round((points * DOTS_PER_INCH) / POINTS_PER_INCH)),
    );
    this.size = { width, height };
    this.drawnSize = workingSize(width, height);
    const [origin, across, up] = [
      [0, 0],
      [BASELINE, 0],
      [0, BASELINE],
    ].map(([x, y]) => this.#measure(x, y));
    const along = (axis: 0 | 1, [x, y]: Point) =>
      origin[axis] + (x * (across[axis] - origin[axis]) + y * (up[axis] - origin[axis])) / BASELINE;
    this.toPixels = (point) => [along(0, point), along(1, point)];
  }

  /** A rectangle in the page's points, as a call writes it into a struct. */
  rectangle(call: (pointer: number) => unknown): Box {
    const [left, top, right, bottom] = this.pdfium.numbers("Float32", 4, call);
    return boundsOf([this.toPixels([left, top]), this.toPixels([right, bottom])]);
  }

  /** In RGB, on white. */
  draw(): Raster {
    const { api } = this.pdfium;
    const { width, height } = this.drawnSize;
    const bitmap = api.FPDFBitmap_Create(width, height, 0);
    if (!bitmap) throw new Error("the page is too large to draw");
    try {
      api.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, 0xffffffff);
      api.FPDF_RenderPageBitmap(bitmap, this.handle, 0, 0, width, height, 0, WITH_ANNOTATIONS | RED_FIRST);
      const [from, picture] = [
        this.pdfium.bytes(api.FPDFBitmap_GetBuffer(bitmap), 4 * width * height),
        createRaster(width, height, 3),
      ];
      for (let at = 0, to = 0, { data } = picture; at < from.length; at += 4, to += 3) {
        data[to] = from[at];
        data[to + 1] = from[at + 1];
        data[to + 2] = from[at + 2];
      }
      return picture;
    } finally {
      api.FPDFBitmap_Destroy(bitmap);
    }
  }

  close(): void {
    this.pdfium.api.FPDF_ClosePage(this.handle);
  }

  #measure(x: number, y: number): Point {
    const { api } = this.pdfium;
    const [across, down] = this.pdfium.numbers("Int32", 2, (toX, toY) =>
      api.FPDF_PageToDevice(this.handle, 0, 0, FINE_GRID, FINE_GRID, 0, x, y, toX, toY),
    );
    return [(across * this.drawnSize.width) / FINE_GRID, (down * this.drawnSize.height) / FINE_GRID];
  }
}

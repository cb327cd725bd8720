import type { SymbolInk, TextSymbol } from "../../document/spans.ts";
import { areaOf, type Box, grow, pixelBox } from "../../image/geometry.ts";
import type { Raster } from "../../image/raster.ts";
import type { Print } from "./print.ts";

/** In text heights: how far around a symbol a pen's stroke disturbs it, and where its arrow, index or neighbour would be. */
const [PEN_REACH, BESIDE, ABOVE] = [0.15, 0.45, 0.5];

/** Notes on each symbol of a page what its pixels hold besides it. */
export function measureInk(symbols: readonly TextSymbol[], print: Print): void {
  const { pixels, inks, textHeight: unit } = print;
  const unexplained = { ...pixels, data: Uint8Array.from(pixels.data) };
  for (const { inSheet } of symbols) {
    const [left, top, right, bottom] = inSheet ? pixelBox(grow(inSheet, 1), pixels) : [0, 0, 0, 0];
    for (let y = top; y < bottom; y++) unexplained.data.fill(255, y * pixels.width + left, y * pixels.width + right);
  }
  for (const symbol of symbols) {
    const box = symbol.inSheet;
    if (!box) continue;
    const near = grow(box, PEN_REACH * unit);
    const around: Box = [box[0] - BESIDE * unit, box[1] - ABOVE * unit, box[2] + BESIDE * unit, box[3] + ABOVE * unit];
    const ink: SymbolInk = {
      printed: inkIn(pixels, box) / (areaOf(box) + 1),
      written: (inkIn(inks.handwriting, near) + inkIn(inks.marks, near)) / areaOf(near),
      unexplained: inkIn(unexplained, around) / unit ** 2,
    };
    symbol.ink = {
      printed: rounded(ink.printed),
      written: rounded(ink.written),
      unexplained: rounded(ink.unexplained),
    };
  }
}

const rounded = (share: number): number => Math.round(1000 * share) / 1000;

/** In black pixels. */
function inkIn(layer: Raster, box: Box): number {
  const [left, top, right, bottom] = pixelBox(box, layer);
  let total = 0;
  for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) total += 255 - layer.data[y * layer.width + x];
  return total / 255;
}

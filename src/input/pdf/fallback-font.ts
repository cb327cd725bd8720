// PDFium has no Chinese font, so it draws nothing for one that a PDF only names.
import { pixelBox } from "../../image/geometry.ts";
import { createRaster, type Raster } from "../../image/raster.ts";
import { boundsOf, mapPoints } from "../../ink/strokes.ts";
import type { ClaimedCharacter } from "./characters.ts";

/** Whether its font is missing, and none of PDFium's own has it. */
export const needsFallback = ({ font, text }: ClaimedCharacter): boolean =>
  !font.isEmbedded && /^[\u2190-\uffff\u{20000}-\u{2ffff}]$/u.test(text);

/** Draws the characters onto pictures of their page, and gives each the box of what was drawn. */
export async function drawWithFallback(characters: ClaimedCharacter[], pictures: Raster[]): Promise<void> {
  if (characters.length === 0) return;
  const [{ chineseFont, EM }, { fillOnto }] = await Promise.all([
    import("../../ink/fonts.ts"),
    import("../../ink/fill.ts"),
  ]);
  const font = chineseFont("noto-sans-sc", 400);
  const ink = createRaster(pictures[0].width, pictures[0].height);
  for (const character of characters) {
    const { text, size, advance, baseline, lightness } = character;
    const outlines = mapPoints(font(text)?.outlines ?? [], (x, y) => [
      advance[0] + (x * size) / EM,
      baseline + (y * size) / EM,
    ]);
    if (outlines.length === 0) continue;
    fillOnto(ink, outlines);
    character.box = boundsOf(outlines);
    const [left, top, right, bottom] = pixelBox(character.box, ink);
    for (let y = top; y < bottom; y++) {
      for (let at = y * ink.width + left; at < y * ink.width + right; at++) {
        for (const { data } of pictures)
          for (let byte = 3 * at; byte < 3 * at + 3; byte++)
            data[byte] += ((lightness - data[byte]) * ink.data[at]) / 255;
        ink.data[at] = 0;
      }
    }
  }
}

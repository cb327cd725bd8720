import { toSharp } from "../../src/image/raster.ts";
import { characterLabels } from "../../training/pixelnet/data/characters.ts";
import { type FontName, Typesetter } from "../../training/pixelnet/data/mathjax.ts";
import { drawPrinted } from "../../training/pixelnet/data/printed.ts";
import { printedTree } from "../../training/pixelnet/data/printed-tree.ts";

const typesetters = { tex: new Typesetter("tex"), termes: new Typesetter("termes") };
const labelOf = await characterLabels(typesetters.tex);

/** A displayed formula with the box of each symbol. */
export async function typeset(latex: string, font: FontName = "tex") {
  return drawPrinted(printedTree(await typesetters[font].draw(latex, true), labelOf));
}

export async function screenshot(latex: string, { font = "tex" as FontName, scale = 1 } = {}) {
  const { picture } = await typeset(latex, font);
  return toSharp(picture)
    .resize(Math.round(picture.width * scale))
    .extend({ top: 20, bottom: 20, left: 20, right: 20, background: "white" })
    .png()
    .toBuffer();
}

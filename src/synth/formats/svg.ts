import { escapeXml } from "../../base/escape-xml.ts";
import type { Picture } from "../render/picture.ts";
import { pointList } from "./points.ts";

/** The strokes alone, a path a symbol, where the picture has them. */
export function toSvg(label: string, { width, height, formula, penWidth }: Picture): string {
  const paths = formula.glyphs.map(({ label: symbol, strokes }) => {
    const moves = strokes.map((stroke) => `M${pointList(stroke)}`).join(" ");
    return `<path data-label="${escapeXml(symbol)}" d="${moves}"/>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<title>${escapeXml(label)}</title>`,
    `<g fill="none" stroke="black" stroke-width="${penWidth.toFixed(2)}" stroke-linecap="round" stroke-linejoin="round">`,
    ...paths,
    "</g>",
    "</svg>\n",
  ].join("\n");
}

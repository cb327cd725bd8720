import type { Question } from "../../export/exam-schema.ts";
import { make } from "../dom.ts";
import { t } from "../language.ts";
import type { Paper } from "./paper.ts";

type Box = Question["box"];

/** In pixels of the canvas. */
const LONGEST_SIDE = 900;
const MARK_COLOUR = "#e0700099";

/** A part of a page, upright. `marked` is framed in it. */
export function closeUp(paper: Paper, page: number, [left, top, right, bottom]: Box, marked?: Box): HTMLCanvasElement {
  const { width, turn = 0 } = paper.pageNumbered(page);
  const zoom = Math.min(3, LONGEST_SIDE / Math.max(right - left, bottom - top, 1));
  const sides = [right - left, bottom - top].map((side) => Math.max(1, Math.round(zoom * side)));
  const [across, down] = turn % 180 === 0 ? sides : sides.reverse();
  const canvas = make("canvas", { width: across, height: down, role: "img", ariaLabel: t("As it is on the page") });
  const draw = async (source: string) => {
    const [image, pen] = [make("img", { src: source }), canvas.getContext("2d")];
    await image.decode();
    if (!pen) return;
    pen.translate(across / 2, down / 2);
    pen.rotate((-turn * Math.PI) / 180);
    pen.scale(zoom, zoom);
    pen.translate(-(left + right) / 2, -(top + bottom) / 2);
    pen.drawImage(image, 0, 0, width, (width * image.height) / image.width);
    Object.assign(pen, { strokeStyle: MARK_COLOUR, lineWidth: down / 40 / zoom });
    const gap = 2 * pen.lineWidth;
    if (marked)
      pen.strokeRect(
        marked[0] - gap,
        marked[1] - gap,
        marked[2] - marked[0] + 2 * gap,
        marked[3] - marked[1] + 2 * gap,
      );
  };
  // The photo beside it says why, if the page cannot be fetched.
  paper.picture(`pages/${page}`).then(draw, () => {});
  return canvas;
}

/** A box with some of its line to either side. */
export function withContext(paper: Paper, page: number, [left, top, right, bottom]: Box): Box {
  const { width, height, turn = 0 } = paper.pageNumbered(page);
  // A dot or a dash is much smaller than the text around it.
  const size = Math.max(right - left, bottom - top, Math.max(width, height) / 90);
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  const [dx, dy] = turn % 180 === 0 ? [2.6 * size, size] : [size, 2.6 * size];
  return [x - dx, y - dy, x + dx, y + dy];
}

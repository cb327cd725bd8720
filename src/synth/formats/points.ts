import type { Stroke } from "../../ink/strokes.ts";

/** Points to a tenth of a pixel, as both InkML and SVG take them. */
export const pointList = (stroke: Stroke) =>
  stroke.map(([x, y]) => `${Math.round(10 * x) / 10} ${Math.round(10 * y) / 10}`).join(", ");

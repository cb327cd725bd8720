import type { LiteElement } from "@mathjax/src/js/adaptors/lite/Element.js";
import svgpath from "svgpath";
import { clamp } from "../../../src/base/stats.ts";
import { type Box, cornersOf } from "../../../src/image/geometry.ts";
import { onCurve } from "../../../src/ink/fonts.ts";
import { mapPoints, type Point, type Stroke } from "../../../src/ink/strokes.ts";

/** A MathML node as it was drawn, or one shape of it. Lengths are in thousandths of an em, y downward. */
export interface Drawing {
  /** `mfrac`, `mi` and so on for a node; `path`, `rect`, `line` or `text` for a shape. */
  kind: string;
  text: string;
  variant: string;
  children: Drawing[];
  /** A shape's own. A character that the font lacks has the square that it should fill. */
  outlines: Stroke[];
}

type Move = (x: number, y: number) => Point;

const CURVE_STEPS = [1 / 3, 2 / 3, 1];
const TABLE_RULE = 50;
const CHARACTER_SQUARE: Box = [30, -850, 970, 110];
const flattened = new Map<string, Stroke[]>();

export const outlinesIn = (drawing: Drawing): Stroke[] => [
  ...drawing.outlines,
  ...drawing.children.flatMap(outlinesIn),
];

export function drawingOf(element: LiteElement, outer: Move = (x, y) => [x, y]): Drawing {
  const { attributes } = element;
  const move = moved(attributes.transform ?? "", outer);
  const inner = element.kind === "svg" && attributes.x !== undefined ? clipped(attributes, move) : move;
  const children = element.children.filter(({ kind }) => kind !== "#text") as LiteElement[];
  return {
    kind: attributes["data-mml-node"] ?? element.kind,
    text: attributes["data-text"] ?? (element.children[0] as { value?: string })?.value ?? "",
    variant: attributes["data-variant"] ?? "",
    children: children.map((child) => drawingOf(child, inner)),
    outlines: mapPoints(shapeOf(element), move),
  };
}

/** MathJax only translates and scales. */
function moved(transform: string, outer: Move): Move {
  let move = outer;
  for (const [, kind, numbers] of transform.matchAll(/(translate|scale)\(([^)]*)\)/g)) {
    const [before, [a, b]] = [move, numbers.split(/[ ,]+/).map(Number)];
    move = kind === "scale" ? (x, y) => before(a * x, (b ?? a) * y) : (x, y) => before(x + a, y + (b ?? 0));
  }
  return move;
}

/** The middle of a stretched sign is a straight piece, drawn too long inside a window. */
function clipped({ x, y, viewBox }: Record<string, string>, outer: Move): Move {
  const [left, top, width, height] = viewBox.split(" ").map(Number);
  return (u, v) => outer(Number(x) + clamp(u - left, 0, width), Number(y) + clamp(v - top, 0, height));
}

function shapeOf({ kind, attributes, children }: LiteElement): Stroke[] {
  const number = (name: string) => Number(attributes[name] ?? 0);
  if (kind === "path") return pathOutlines(attributes.d);
  if (kind === "text") {
    const [left, top, right, bottom] = CHARACTER_SQUARE;
    const characters = [...((children[0] as { value?: string })?.value ?? "")];
    return characters.map((_, at) => cornersOf([left + 1000 * at, top, right + 1000 * at, bottom]));
  }
  if (kind === "line") return [cornersOf([number("x1"), number("y1"), number("x2"), number("y2") + TABLE_RULE])];
  if (kind !== "rect") return [];
  const [x, y, width, height, line] = ["x", "y", "width", "height", "stroke-width"].map(number);
  const outline = cornersOf([x, y, x + width, y + height]);
  if (attributes.fill !== "none") return [outline];
  return [outline, cornersOf([x + line, y + line, x + width - line, y + height - line]).toReversed()];
}

function pathOutlines(path: string): Stroke[] {
  const known = flattened.get(path);
  if (known) return known;
  const outlines: Point[][] = [];
  svgpath(path)
    .abs()
    .unshort()
    .iterate(([command, ...numbers], _, x, y) => {
      if (command === "Z") return;
      if (command === "M") outlines.push([]);
      const flat = command === "H" ? [numbers[0], y] : command === "V" ? [x, numbers[0]] : numbers;
      const points = Array.from(
        { length: flat.length / 2 },
        (_, at) => flat.slice(2 * at, 2 * at + 2) as unknown as Point,
      );
      outlines.at(-1)?.push(...(points.length > 1 ? CURVE_STEPS.map((t) => onCurve([[x, y], ...points], t)) : points));
    });
  flattened.set(path, outlines);
  return outlines;
}

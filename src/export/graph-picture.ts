import { escapeXml } from "../base/escape-xml.ts";
import type { DocumentGraph } from "../document/graph.ts";
import { type Box, centreOf, cornersOf, heightOf, widthOf } from "../image/geometry.ts";
import {
  boundsOf,
  distanceBetween,
  longerSide,
  mapPoints,
  type Point,
  type Stroke,
  typicalSize,
} from "../ink/strokes.ts";
import type { Relation } from "../latex/tree.ts";
import { symbolGraph } from "./math-result.ts";

const SYMBOL_SIZE = 90;
const MAX_SIDE = 8000;
const MARGIN = 40;
const NODE_RADIUS = 11;
const INKS = ["#9db7e0", "#e6b58a", "#9fcfa6", "#d7a6d3"];
const COLOURS: Record<Relation, string> = {
  right: "#555555",
  sup: "#c62828",
  sub: "#1565c0",
  over: "#ef6c00",
  under: "#00838f",
  inside: "#6a1b9a",
  line_start: "#2e7d32",
};

/** An SVG of the ink, coloured by symbol, with the symbol graph drawn over it. */
export function graphPicture(document: DocumentGraph): string {
  const { symbols, edges } = symbolGraph(document);
  const strokes = document.nodes("stroke").map(({ points }) => points);
  // Print has no strokes, so its symbols' boxes stand in for them.
  const outlineOf = ({ box }: { box: Box }): Stroke => [...cornersOf(box), [box[0], box[1]]];
  const ink = strokes.length > 0 ? strokes : symbols.map(outlineOf);
  const box: Box = ink.length > 0 ? boundsOf(ink) : [0, 0, 0, 0];
  const scale = Math.min(SYMBOL_SIZE / (ink.length > 0 ? typicalSize(ink) : 1), MAX_SIDE / longerSide(box));
  const place = (x: number, y: number): Point => [(x - box[0]) * scale + MARGIN, (y - box[1]) * scale + MARGIN];
  // A root sign surrounds its child, so its node goes on its hook.
  const centres = symbols.map(({ label, box }) =>
    place(label === "\\sqrt" ? box[0] : centreOf(box)[0], centreOf(box)[1]),
  );
  const [width, height] = [widthOf(box), heightOf(box)].map((side) => Math.ceil(side * scale + 2 * MARGIN));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" text-anchor="middle">`,
    `<rect width="100%" height="100%" fill="white"/>`,
    ...symbols.map((symbol, i) => {
      const own = strokes.length > 0 ? symbol.strokes.map(({ points }) => points) : [ink[i]];
      return drawInk(mapPoints(own, place), INKS[i % INKS.length]);
    }),
    ...edges.map(([parent, child, relation]) => drawEdge(centres[parent], centres[child], relation)),
    ...symbols.map(({ label }, i) => drawNode(centres[i], label)),
    "</svg>\n",
  ].join("\n");
}

const at = ([x, y]: Point) => `${x.toFixed(1)} ${y.toFixed(1)}`;

function drawInk(strokes: Stroke[], colour: string): string {
  const path = strokes.map((stroke) => `M${at(stroke[0])}L${stroke.map(at).join(" ")}`).join("");
  return `<path d="${path}" fill="none" stroke="${colour}" stroke-width="5" stroke-linecap="round" stroke-linejoin="round"/>`;
}

function drawEdge(from: Point, to: Point, relation: Relation): string {
  const length = distanceBetween(from, to) || 1;
  const [dx, dy] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const before = (back: number, aside = 0): Point => [to[0] - back * dx - aside * dy, to[1] - back * dy + aside * dx];
  const head = `M${at(before(NODE_RADIUS + 9, 4))}L${at(before(NODE_RADIUS + 1))} ${at(before(NODE_RADIUS + 9, -4))}`;
  const arrow = `<path d="M${at(from)}L${at(before(NODE_RADIUS + 1))}${head}" fill="none" stroke="${COLOURS[relation]}" stroke-width="1.5"/>`;
  if (relation === "right") return arrow;
  const name = `transform="translate(${at(before(length / 2))})" font-size="12" fill="${COLOURS[relation]}"`;
  return `${arrow}<text ${name} stroke="white" stroke-width="3" paint-order="stroke">${relation}</text>`;
}

function drawNode(centre: Point, label: string): string {
  const name = label.replace(/^\\/, "");
  const reach = Math.max(NODE_RADIUS, 4 * name.length + 4);
  const shape = `<rect x="${-reach}" y="${-NODE_RADIUS}" width="${2 * reach}" height="${2 * NODE_RADIUS}" rx="${NODE_RADIUS}" fill="white" stroke="#222222"/>`;
  return `<g transform="translate(${at(centre)})">${shape}<text y="5" font-size="14">${escapeXml(name)}</text></g>`;
}

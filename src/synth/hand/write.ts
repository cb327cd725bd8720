import type { Random } from "../../base/random.ts";
import { clamp } from "../../base/stats.ts";
import { heightOf, widthOf } from "../../image/geometry.ts";
import type { Formula } from "../../ink/formula.ts";
import { boundsOf, longerSide, mapPoints, type Point, type Stroke } from "../../ink/strokes.ts";
import { ROOT_SIGN } from "../../latex/tree.ts";
import { UnwritableError } from "../errors.ts";
import type { Placed } from "../layout/laid-out.ts";
import { layOut } from "../layout/layout.ts";
import { hookWidth } from "../layout/stacks.ts";
import { fillAround, fillWithSymbol } from "../layout/stretch.ts";
import { type Node, type Sym, symbolsOf } from "../notation/nodes.ts";
import { ALPHABET, type Part } from "../pen/alphabet.ts";
import { partsOf } from "../pen/composites.ts";
import type { Order } from "../pen/pen.ts";
import { drawCharacter, isChinese } from "./chinese.ts";
import { handFace } from "./hand-face.ts";
import { joinedTo } from "./script.ts";
import type { Writer } from "./writer.ts";

const MAX_SYMBOLS = 500;

/** Gives strokes for each order. It is the pen, unless a trial puts something in its place. */
export type Draw = (orders: Order[]) => Promise<Stroke[][]>;

/** Throws unless the pen can draw every symbol. */
export function checkWritable(node: Node, nameOf = ({ label }: Sym) => label): void {
  const symbols = symbolsOf(node);
  if (symbols.length === 0) throw new UnwritableError("there is nothing to write");
  if (symbols.length > MAX_SYMBOLS)
    throw new UnwritableError(`${symbols.length} symbols are over the limit of ${MAX_SYMBOLS}`);
  const unknown = symbols.find(({ label }) => !ALPHABET.has(label) && !partsOf(label) && !isChinese(label));
  if (unknown) throw new UnwritableError(`the pen cannot write ${nameOf(unknown)}`, nameOf(unknown));
}

/** Writes a formula or a line by hand, with digits about 1 high and the baseline at y = 0. */
export async function write(
  node: Node,
  writer: Writer,
  random: Random,
  draw: Draw = (orders) => writer.pen.draw(orders),
): Promise<Formula> {
  checkWritable(node);
  const drawn = await drawSymbols(symbolsOf(node), writer, random, draw);
  const { placed, edges } = layOut(node, handFace(writer, drawn, random));
  const lean = Math.tan((writer.style.slant * Math.PI) / 180);
  const glyphs = placed.map((place) => {
    // Each symbol leans about its own middle, so that the lines of a table stay above one another.
    const middle = (place.box[1] + place.box[3]) / 2;
    const strokes = fitted(drawn.get(place.symbol) ?? [], place);
    const reach = Math.min(1, (2 * place.size) / (heightOf(place.box) || 1));
    return { label: place.symbol.label, strokes: mapPoints(strokes, (x, y) => [x - reach * lean * (y - middle), y]) };
  });
  // A writer joins the same pairs of letters every time.
  const runsOn = (at: number) =>
    placed[at + 1]?.symbol.isInWord &&
    placed[at].size === 1 &&
    writer.whim(`join ${glyphs[at].label}${glyphs[at + 1].label}`) < writer.joining;
  return { edges, glyphs: glyphs.map((glyph, at) => (runsOn(at) ? joinedTo(glyph, glyphs[at + 1], random) : glyph)) };
}

/** Each symbol's strokes: the pen's, put together from the pen's, or a Chinese character's own. */
async function drawSymbols(all: Sym[], writer: Writer, random: Random, draw: Draw): Promise<Map<Sym, Stroke[]>> {
  const symbols = all.filter(({ label }) => !isChinese(label));
  const recipes = symbols.map(({ label }) => (ALPHABET.has(label) ? undefined : partsOf(label)));
  const labels = symbols.flatMap(({ label }, i) => recipes[i]?.map(([part]) => part) ?? [label]);
  const shapes = await draw(labels.map((label) => writer.order(label, random)));
  const drawn = new Map<Sym, Stroke[]>();
  for (const [i, recipe] of recipes.entries()) {
    const own = shapes.splice(0, recipe?.length ?? 1).map((shape) => shape.map(smooth));
    drawn.set(symbols[i], recipe ? recipe.flatMap((part, j) => placePart(own[j], part, random)) : own[0]);
  }
  for (const symbol of all.filter((one) => !drawn.has(one)))
    drawn.set(symbol, drawCharacter(symbol.label, writer, random));
  return drawn;
}

function placePart(strokes: Stroke[], [, x, y, size, turn = 0]: Part, random: Random): Stroke[] {
  const scale = (size * random.factor(0.06)) / (longerSide(boundsOf(strokes)) || 1);
  const [cos, sin] = [Math.cos, Math.sin].map((f) => scale * f((turn * Math.PI) / 180));
  const [centreX, centreY] = [x + random.normal(0.02), y + random.normal(0.02)];
  return mapPoints(strokes, (u, v) => [centreX + cos * u - sin * v, centreY + sin * u + cos * v]);
}

function fitted(strokes: Stroke[], { symbol, box, size }: Placed): Stroke[] {
  if (symbol.label !== ROOT_SIGN) return fillWithSymbol(symbol.label, strokes, box);
  // The hook ends where the pen first nears the top; only the roof is drawn out.
  const own = boundsOf(strokes);
  const roof = strokes.flat().filter(([, y]) => y < own[1] + 0.22 * heightOf(own));
  const knee = (Math.min(...roof.map(([x]) => x)) - own[0]) / widthOf(own);
  return fillAround(strokes, box, clamp(knee, 0.15, 0.8), 0.85 * hookWidth(heightOf(box), size));
}

/** Adds a point on the curve between each two, by the four-point rule. */
function smooth(stroke: Stroke): Stroke {
  const at = (index: number) => stroke[clamp(index, 0, stroke.length - 1)];
  const between = (i: number, axis: 0 | 1) =>
    (9 * (at(i)[axis] + at(i + 1)[axis]) - at(i - 1)[axis] - at(i + 2)[axis]) / 16;
  const points: Point[] = [stroke[0]];
  for (let i = 0; i < stroke.length - 1; i++) points.push([between(i, 0), between(i, 1)], stroke[i + 1]);
  return points;
}

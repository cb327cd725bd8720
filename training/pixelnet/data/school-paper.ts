// Formulas as school papers print them: by the page generator's typesetter, tighter than TeX and in many fonts.
import { runsOf } from "../../../src/base/lists.ts";
import type { Random } from "../../../src/base/random.ts";
import { cornersOf } from "../../../src/image/geometry.ts";
import { boundsOf, distanceBetween, mapPoints, type Stroke } from "../../../src/ink/strokes.ts";
import { usualLabel } from "../../../src/latex/aliases.ts";
import type { Edge } from "../../../src/latex/tree.ts";
import type { Style } from "../../../src/recognition/formula/pixels/styles.ts";
import { parseFormula } from "../../../src/synth/notation/latex.ts";
import { type PrintedGlyph, type Type, typeset } from "../../../src/synth/print/typeset.ts";
import { withGridsInside } from "../../mathnet/data/labels.ts";
import { LABELS, withoutStyle } from "./labels.ts";
import { UnsupportedError } from "./mathjax.ts";
import type { PrintedSymbol, PrintedTree } from "./printed-tree.ts";

/** In heights of a digit. */
const RULE_WIDTH = 0.06;
const NAME = /^\\(?:(?:arc)?(?:sin|cos|tan)|cot|log|ln|lg|lim|max|min|exp|det)$/;
const STYLES: Record<PrintedGlyph["font"], Style> = {
  italic: "italic",
  upright: "upright",
  bold: "bold",
  "double-struck": "blackboard",
  script: "script",
};

/** `digit` is the height of a digit in the outlines. */
export function setAsOnPaper(latex: string, type: Type, digit: number, random: Random): PrintedTree {
  const { glyphs, edges: own } = typeset(parseFormula(latex), type);
  const { edges } = withGridsInside({ glyphs: glyphs.map(({ label }) => ({ label, strokes: [] })), edges: own });
  const width = RULE_WIDTH * random.factor(0.25);
  const spelt = glyphs.map((glyph) => symbolsOf(glyph, width));
  const firsts = spelt.map((_, at) => spelt.slice(0, at).flat().length);
  const lastOf = (glyph: number) => firsts[glyph] + spelt[glyph].length - 1;
  // A name's limits hang from its last letter, as its scripts do.
  const between = edges.map(([parent, child, relation]): Edge => {
    const isLimit = relation === "under" && spelt[parent].length > 1;
    return [relation === "line_start" ? firsts[parent] : lastOf(parent), firsts[child], isLimit ? "sub" : relation];
  });
  const within = spelt.flatMap((letters, at) =>
    letters.slice(1).map((_, i): Edge => [firsts[at] + i, firsts[at] + i + 1, "right"]),
  );
  const symbols = spelt
    .flat()
    .map((symbol) => ({ ...symbol, outlines: mapPoints(symbol.outlines, (x, y) => [digit * x, digit * y]) }));
  return { symbols, edges: [...between, ...within] };
}

function symbolsOf(glyph: PrintedGlyph, ruleWidth: number): PrintedSymbol[] {
  if (NAME.test(glyph.label)) {
    const [letters, shapes] = [[...glyph.label.slice(1)], lettersIn(glyph.outlines)];
    if (shapes.length !== letters.length) throw new UnsupportedError(`the letters of ${glyph.label} touch`);
    return letters.map((label, at) => ({ label, style: "upright", character: "", outlines: shapes[at] }));
  }
  const { label, style } = withoutStyle(glyph.label === "\\varphi" ? glyph.label : usualLabel(glyph.label));
  if (!LABELS.includes(label)) throw new UnsupportedError(`there is no label for ${label}`);
  const isLetter = /^[A-Za-z]$/.test(label);
  const outlines = [...glyph.outlines, ...glyph.lines.flatMap((line) => ruled(line, ruleWidth))];
  return [{ label, style: style ?? (isLetter ? STYLES[glyph.font] : "upright"), character: "", outlines }];
}

/** A letter's hole or dot lies within its width. */
function lettersIn(outlines: Stroke[]): Stroke[][] {
  const middle = (outline: Stroke) => (boundsOf([outline])[0] + boundsOf([outline])[2]) / 2;
  const isWithin = (inner: Stroke, outer: Stroke) =>
    middle(inner) > boundsOf([outer])[0] && middle(inner) < boundsOf([outer])[2];
  return runsOf(
    outlines.toSorted((a, b) => middle(a) - middle(b)),
    (a, b) => isWithin(a, b) || isWithin(b, a),
  );
}

/** A thin line as an outline for each of its segments. */
function ruled(line: Stroke, width: number): Stroke[] {
  return line.slice(1).flatMap((to, at) => {
    const [[x, y], length] = [line[at], distanceBetween(line[at], to)];
    const [dx, dy] = [(to[0] - x) / length, (to[1] - y) / length];
    return mapPoints([cornersOf([0, -width / 2, length, width / 2])], (u, v) => [
      x + u * dx - v * dy,
      y + u * dy + v * dx,
    ]);
  });
}

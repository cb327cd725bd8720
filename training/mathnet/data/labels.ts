// One set of labels and one kind of tree, for real ink and generated alike.
import { centreOf, heightOf } from "../../../src/image/geometry.ts";
import { type Formula, treeOf } from "../../../src/ink/formula.ts";
import { boundsOf } from "../../../src/ink/strokes.ts";
import { usualLabel } from "../../../src/latex/aliases.ts";
import { childrenOf, type Edge, GRIDS, rowFrom } from "../../../src/latex/tree.ts";
import { SOME_CHARACTER } from "../../../src/recognition/formula/vocabulary.ts";
import { ALPHABET } from "../../../src/synth/pen/alphabet.ts";
import { COMPOSITES, MARK_LABELS } from "../../../src/synth/pen/composites.ts";

/** Symbols that a hand draws alike, beyond those that LaTeX only spells in several ways. */
const ALIKE: Record<string, string> = {
  "\\triangle": "\\Delta",
  "\\backsim": "\\sim",
  "\\epsilon": "\\varepsilon",
  "\\subsetneqq": "\\subsetneq",
  ...Object.fromEntries([..."①②③④"].map((sign, at) => [sign, `\\textcircled{${at + 1}}`])),
};
/** Signs of prose, and a norm's bars, which are read one by one. */
const LEFT_OUT = new Set([...'°"_—@€ß', "\\|"]);

export const inkLabel = (label: string): string => ALIKE[label] ?? usualLabel(label);

export const GENERATED_LABELS: ReadonlySet<string> = new Set(
  [...ALPHABET.keys(), ...COMPOSITES.keys(), ...MARK_LABELS, SOME_CHARACTER]
    .filter((label) => !LEFT_OUT.has(label))
    .map(inkLabel),
);

/** CROHME has one label for both kinds of dot. One that is raised, or stands before no digit, multiplies. */
export function withProducts(formula: Formula): Formula {
  const children = childrenOf(treeOf(formula));
  const glyphs = formula.glyphs.map((glyph, index) => {
    const next = formula.glyphs[children[index].right ?? -1];
    if (glyph.label !== "." || !next || next.label === ".") return glyph;
    const box = boundsOf(next.strokes);
    const isRaised = centreOf(boundsOf(glyph.strokes))[1] < box[3] - 0.4 * heightOf(box);
    return isRaised || !/\d/.test(next.label) ? { ...glyph, label: "\\cdot" } : glyph;
  });
  return { ...formula, glyphs };
}

/** The generator runs a matrix's first row on from its bracket. Here all rows go `inside` the bracket. */
export function withGridsInside(formula: Formula): Formula {
  const { glyphs, edges } = formula;
  const children = childrenOf(treeOf(formula));
  const open = children.findIndex(
    ({ right }, index) => glyphs[index].label in GRIDS && children[right ?? -1]?.line_start !== undefined,
  );
  if (open < 0) return formula;
  const { label } = glyphs[open];
  const row = rowFrom(children, children[open].right);
  const count = (wanted: string | undefined, end: number) =>
    row.slice(0, end + 1).filter((symbol) => glyphs[symbol].label === wanted).length;
  const { close } = GRIDS[label];
  const end = row.find((_, at) => count(close, at) > (close === label ? 0 : count(label, at)));
  const rehung = edges.map(([parent, child, relation]): Edge => {
    if (child === row[0]) return [open, child, "inside"];
    return child === end ? [open, child, "right"] : [parent, child, relation];
  });
  return withGridsInside({ glyphs, edges: rehung });
}

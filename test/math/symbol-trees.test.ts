// From typeset LaTeX to the tree that the pixel reader is taught, and from that tree back to LaTeX. No network runs.
import fc from "fast-check";
import katex from "katex";
import { expect, it } from "vitest";
import { Random } from "../../src/base/random.ts";
import { mathTokens } from "../../src/eval/canon.ts";
import { isValidTree } from "../../src/latex/tree.ts";
import { writeLatex } from "../../src/latex/write.ts";
import { STYLES } from "../../src/recognition/formula/pixels/styles.ts";
import { treeOf } from "../../src/recognition/formula/symbols.ts";
import { withTypography } from "../../src/recognition/formula/typography.ts";
import { inventColumnSum } from "../../training/pixelnet/data/column-sums.ts";
import { LABELS } from "../../training/pixelnet/data/labels.ts";
import { UnsupportedError } from "../../training/pixelnet/data/mathjax.ts";
import { isHeldOut, readLineLabels } from "../../training/pixelnet/data/real-lines.ts";
import { DRAWN_DIGIT_PIXELS } from "../../training/pixelnet/data/sample.ts";
import { validTrees } from "../latex/trees.ts";
import { seeded } from "../support.ts";
import { typeset } from "./typeset.ts";

function written({ labels, styles, boxes, edges }) {
  const symbols = labels.map((label, at) => ({
    label,
    style: styles[at],
    box: boxes[at],
    probability: 1,
    alternatives: [],
    strokes: [],
  }));
  const graph = withTypography({ symbols, edges }, DRAWN_DIGIT_PIXELS);
  expect(isValidTree(treeOf(graph))).toBe(true);
  return writeLatex(
    treeOf(graph),
    graph.symbols.map(({ box }) => box),
    DRAWN_DIGIT_PIXELS,
  );
}

it.each([
  String.raw`\oint_{C}\prod_{k=1}^{n}x_{k}^{2}`,
  String.raw`\max_{x\in S}\sinh x+\arctan y`,
  String.raw`\sqrt[n]{\frac{a'}{b''}}`,
  String.raw`0.\dot{3}+\overline{AB}+\vec{v}+\overrightarrow{PQ}+\underline{u}`,
  String.raw`\mathcal{L}\mathbf{v}\boldsymbol{\mu}\mathfrak{g}\mathbb{R}`,
  String.raw`\underbrace{b+b}_{2}=\boxed{2b}`,
  String.raw`A\xrightarrow[{k}]{\Delta}B`,
  String.raw`E_{\mathrm{eff}}=\mathrm{d}x`,
  String.raw`x=1\text{ and }y=2`,
  String.raw`\text{rate }\text{of }\text{change}`,
  String.raw`f=\begin{cases}1 & x>0 \\ 0 & x\leq 0\end{cases}`,
  String.raw`\begin{aligned}y&=2(x+1) \\ &=2x+2\end{aligned}`,
  String.raw`\begin{array}{r}12 \\ \times 34 \\ \hline 48 \\ 36 \\ \hline 408\end{array}`,
  String.raw`a=b\qquad(1)`,
])("%s comes back from its tree", async (latex) => {
  expect(written(await typeset(latex))).toBe(latex);
});

it("keeps every digit of any column sum", async () => {
  const random = new Random(1);
  for (let count = 0; count < 25; count++) {
    const rows = [...inventColumnSum(random), "0"].map((row) => (row === "\\hline" ? row : `${row}\\\\`));
    const latex = `\\begin{array}{r}${rows.join(" ").slice(0, -2)}\\end{array}`;
    expect(mathTokens(written(await typeset(latex)))).toEqual(mathTokens(latex));
  }
});

it.each(["{}^{14}C", "x^{2}{}^{3}", "\\nosuchcommand", "\\clubsuit"])(
  "%s is refused, and not taught wrongly",
  async (latex) => {
    await expect(typeset(latex)).rejects.toThrow(UnsupportedError);
  },
);

it("writes what KaTeX accepts for any tree, styles and boxes that the pixel reader can give", () => {
  const structural = String.raw`\hline \hline - = [ ( \{ \sqrt \square \breve s i n a \prime`.split(" ");
  const trees = fc.oneof(validTrees([...LABELS]), validTrees(structural));
  fc.assert(
    fc.property(trees, fc.nat(), (tree, seed) => {
      const random = new Random(seed);
      const styles = tree.labels.map(() => (random.chance(0.5) ? "upright" : random.pick(STYLES)));
      const boxes = tree.labels.map(() => 20 * random.index(6)).map((left) => [left, 0, left + 18, 30]);
      const latex = written({ ...tree, styles, boxes });
      expect(() => katex.renderToString(latex, { displayMode: true, strict: false }), latex).not.toThrow();
    }),
    seeded(2000),
  );
});

it("holds the model-labelled lines out by whole pages, about one in seven", () => {
  const lines = readLineLabels();
  const heldOut = lines.filter(({ page }) => isHeldOut(page));
  expect(heldOut.length / lines.length).toBeCloseTo(1 / 7, 1);
  for (const { box, latex } of lines) expect(box[2] > box[0] && box[3] > box[1], latex).toBe(true);
});

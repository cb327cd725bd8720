import { expect, it } from "vitest";
import { parseLatex } from "../../src/latex/parse.ts";
import { fromTokens, MODIFIER_COUNT, modifierOf, toTokens } from "../../src/latex/symbol-tokens.ts";
import { writeLatex } from "../../src/latex/write.ts";
import { Canvas } from "../../src/recognition/formula/canvas.ts";
import { coverageDecoder } from "../../src/recognition/formula/coverage.ts";
import { diffusionDecoder } from "../../src/recognition/formula/diffusion.ts";
import type { Tensor } from "../../src/runtime/model.ts";

const VOCABULARY = ["<none>", "x", "2", "+"];

/** A canvas for three symbols, whose network favours `latex` and is less sure the further along it is. */
function canvasFavouring(latex: string) {
  const tokens = toTokens(parseLatex(latex));
  const shown: number[][] = [];
  const run = async (inputs: Record<string, Tensor> | Tensor[]) => {
    const { labels } = inputs as Record<string, Tensor>;
    shown.push(Array.from(labels.data, Number));
    const scores = (width: number, favourite: (position: number) => number) => ({
      dims: [...labels.dims, width],
      data: Float32Array.from({ length: labels.data.length * width }, (_, at) => {
        const position = Math.floor(at / width) % labels.dims[1];
        return at % width === favourite(position) ? -0.01 * (position + 1) : -5;
      }),
    });
    return {
      label_scores: scores(VOCABULARY.length, (i) => (tokens[i] ? VOCABULARY.indexOf(tokens[i].label) : 0)),
      modifier_scores: scores(MODIFIER_COUNT, (i) => (tokens[i] ? modifierOf(tokens[i]) : 0)),
    };
  };
  return { canvas: new Canvas({ run }, VOCABULARY, [[0], [0], [0]]), shown };
}

const DECODERS = Object.entries({ diffusion: diffusionDecoder(5), coverage: coverageDecoder });

it.each(DECODERS)("%s may write fewer or more symbols than it was shown", async (_, decoder) => {
  for (const latex of ["x^{2}", "x^{2}+2"]) {
    const { canvas } = canvasFavouring(latex);
    const [best] = await decoder.propose(canvas);
    expect(writeLatex(fromTokens(canvas.read(best)))).toBe(latex);
  }
});

it.each(DECODERS)("%s scores the favoured reading above others", async (_, decoder) => {
  const { canvas } = canvasFavouring("x^2");
  const fillings = ["x^2", "x2", "x^2+"].map((latex) => canvas.fill(toTokens(parseLatex(latex))) ?? []);
  const [favoured, ...others] = await decoder.score(canvas, fillings);
  expect(favoured).toBeGreaterThan(Math.max(...others));
});

it("diffusion starts all masked, masks the least sure again, and stops once nothing changes", async () => {
  const { canvas, shown } = canvasFavouring("x+2");
  await diffusionDecoder(5).propose(canvas);
  expect(shown).toEqual([
    [-1, -1, -1, -1, -1],
    [1, -1, -1, -1, -1],
  ]);
});

import { clamp } from "../../base/stats.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { type Box, unionOf } from "../../image/geometry.ts";
import { boundsOf } from "../../ink/strokes.ts";
import { extentOf } from "../../input/writing.ts";
import { readingOrder } from "../../latex/tree.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import type { MathSettings } from "../../recognition/formula/options.ts";
import { type Formula, FormulaRecogniser } from "../../recognition/formula/recogniser.ts";
import { treeOf } from "../../recognition/formula/symbols.ts";
import { createOcr } from "../../recognition/ocr/engine.ts";
import type { OcrFiles } from "../../recognition/ocr/files.ts";

/** Reads one formula: a node that contains symbols, which are linked by relations and, by hand, contain strokes. */
export function readMathStage(settings: MathSettings, files: OcrFiles): PageStage {
  const recogniser = new FormulaRecogniser(settings);
  return {
    scope: "page",
    needs: ["writing", "ink"],
    adds: ["formula"],
    async run({ document, page, layers, model }) {
      const [writing, ink] = [layers.get("writing"), layers.get("ink")];
      if (!ink) return;
      const warn = (message: string) => document.warn(message);
      const input = "image" in writing ? { image: writing.image, ink } : { ink };
      const formula = await recogniser.read(input, { load: model, recognise: createOcr(files, model).recognise, warn });
      if (!formula) return warn("no formula was found in the image");
      const unread = formula.strokes.length - formula.symbols.flatMap(({ strokes }) => strokes).length;
      if (unread > 0) warn(`${unread} of the ${formula.strokes.length} strokes are part of no symbol`);
      addFormula(document, page, formula, ink.traced, extentOf(writing));
    },
  };
}

function addFormula(
  document: DocumentGraph,
  page: DocumentNode<"page">,
  formula: Formula,
  isTraced: boolean,
  extent: Box,
): void {
  const { symbols, latex, confidence, alternatives, isPrinted } = formula;
  // A predicted box may reach a little past the upload's edge.
  const tidy = (box: Box) =>
    box.map((edge, side) => clamp(Math.round(10 * edge) / 10, extent[side % 2], extent[2 + (side % 2)])) as Box;
  const boundsOfStrokes = (some: readonly number[]) => boundsOf(some.map((at) => formula.strokes[at].points));
  const boxes = symbols.map(({ box, strokes }) =>
    !isTraced && strokes.length > 0 ? boundsOfStrokes(strokes) : box && tidy(box),
  );
  const whole = unionOf([
    ...boxes.filter((box) => box !== undefined),
    ...formula.strokes.map(({ points }) => boundsOf([points])),
  ]);
  const kind = isPrinted ? { traced: false, isPrinted } : { traced: isTraced };
  const node = document.add("formula", { page: page.page, confidence, box: whole, latex, alternatives, ...kind }, page);

  const strokeNodes: DocumentNode[] = [];
  for (const [at, { id, index, points }] of [...formula.strokes.entries()].sort((a, b) => a[1].index - b[1].index))
    strokeNodes[at] = document.add(
      "stroke",
      { page: page.page, confidence: 1, box: boundsOf([points]), index, name: id, points },
      node,
    );

  const symbolNodes: DocumentNode[] = [];
  for (const at of readingOrder(treeOf(formula))) {
    const { label, probability, alternatives, strokes } = symbols[at];
    // A symbol that the decoder added has no ink, and is placed on the formula as a whole.
    const fields = { page: page.page, confidence: probability, box: boxes[at] ?? whole, label, alternatives };
    symbolNodes[at] = document.add("symbol", fields, node);
    for (const stroke of strokes) document.link(symbolNodes[at], "contains", strokeNodes[stroke]);
  }
  for (const [parent, child, relation] of formula.edges)
    document.link(symbolNodes[parent], relation, symbolNodes[child]);
}

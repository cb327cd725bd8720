import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { createPageNetwork } from "../../lib/glyphs/network.ts";
import { mayBePrint, type PrintedFormula, readPrintedFormula } from "../../lib/glyphs/printed-formula.ts";
import { type Box, unionOf } from "../../lib/image/geometry.ts";
import { boundsOf } from "../../lib/ink/strokes.ts";
import { readingOrder, type SymbolTree } from "../../lib/latex/tree.ts";
import { createOcr } from "../../lib/ocr/engine.ts";
import type { OcrFiles } from "../../lib/ocr/files.ts";
import type { MathSettings } from "../../math/options.ts";
import type { PreparedInk } from "../../math/prepare.ts";
import { readInk } from "../../math/read-ink.ts";
import { MathRecogniser, type Recognition } from "../../math/recogniser.ts";
import type { PageStage } from "../../pipeline/stage.ts";

const SURE = 0.8;

/** Reads one formula: a node that contains symbols, which are linked by relations and, by hand, contain strokes. */
export function readMathStage(settings: MathSettings, files: OcrFiles): PageStage {
  const recogniser = new MathRecogniser(settings);
  return {
    scope: "page",
    needs: ["writing", "ink"],
    adds: ["formula"],
    async run({ document, page, layers, model }) {
      const ink = layers.get("ink");
      if (!ink) return;
      const writing = layers.get("writing");
      const look = createPageNetwork(model);
      const isWorthALook =
        settings.print && "image" in writing && (await mayBePrint({ ...ink.pixels, channels: 1 }, look));
      const printed = isWorthALook ? await readPrintedFormula(writing.image, look) : undefined;
      if (printed && printed.confidence >= SURE) return addPrinted(document, page, printed);
      const warn = (message: string) => document.warn(message);
      const { recognise } = createOcr(files, model);
      const recognition = await readInk(ink, { recogniser, load: model, recognise, warn });
      // A very neat hand can pass for print.
      if (printed && recognition.confidence < SURE) return addPrinted(document, page, printed);
      const unread = recognition.parts.length - recognition.groups.flat().length;
      if (unread > 0) warn(`${unread} of the ${recognition.parts.length} strokes are part of no symbol`);
      addFormula(document, page, ink, recognition);
    },
  };
}

function addPrinted(
  document: DocumentGraph,
  page: DocumentNode<"page">,
  { tree, latex, confidence }: PrintedFormula,
): void {
  const placed = (box: Box) => ({ page: page.page, confidence, box });
  const fields = { ...placed(unionOf(tree.boxes)), latex, alternatives: [], traced: false, isPrinted: true };
  const formula = document.add("formula", fields, page);
  addTree(document, tree, (index) =>
    document.add("symbol", { ...placed(tree.boxes[index]), label: tree.labels[index] }, formula),
  );
}

function addTree(document: DocumentGraph, tree: SymbolTree, addSymbol: (index: number) => DocumentNode): void {
  const symbols: DocumentNode[] = [];
  for (const index of readingOrder(tree)) symbols[index] = addSymbol(index);
  for (const [parent, child, relation] of tree.edges) document.link(symbols[parent], relation, symbols[child]);
}

function addFormula(
  document: DocumentGraph,
  page: DocumentNode<"page">,
  ink: PreparedInk,
  reading: Recognition & { latex: string },
): void {
  const { tree, groups, parts, latex, confidence, alternatives } = reading;
  const placed = (strokes: PreparedInk["sources"]) => ({
    page: page.page,
    confidence,
    box: boundsOf(strokes.map(({ points }) => points)),
  });
  const formula = document.add("formula", { ...placed(ink.sources), latex, alternatives, traced: ink.traced }, page);
  const sources = parts.map(({ stroke, from, to }, index) => {
    const source = ink.sources[stroke];
    return ink.traced ? { id: String(index), index, points: source.points.slice(from, to + 1) } : source;
  });
  const strokes: DocumentNode[] = [];
  for (const [at, source] of [...sources.entries()].sort((a, b) => a[1].index - b[1].index)) {
    const fields = { ...placed([source]), confidence: 1, index: source.index, name: source.id, points: source.points };
    strokes[at] = document.add("stroke", fields, formula);
  }

  addTree(document, tree, (index) => {
    // A symbol that the decoder added has no ink, and is placed on the formula as a whole.
    const own = groups[index].length > 0 ? groups[index].map((stroke) => sources[stroke]) : sources;
    const symbol = document.add("symbol", { ...placed(own), label: tree.labels[index] }, formula);
    for (const stroke of groups[index]) document.link(symbol, "contains", strokes[stroke]);
    return symbol;
  });
}

// One formula, from pixels, strokes or both, to LaTeX and a symbol graph.
import { PIXEL_MODEL } from "../../base/package-files.ts";
import { writeLatex } from "../../latex/write.ts";
import { type Alternative, MAX_ALTERNATIVES, withConfidences } from "./alternatives.ts";
import { candidatesOf } from "./candidates.ts";
import { graphMaker, graphOfDraft } from "./describe.ts";
import { type NotationPrior, readNotationPrior } from "./notation-prior.ts";
import type { MathSettings } from "./options.ts";
import type { PreparedInk } from "./prepare.ts";
import { confidenceIn, rank, readRanker, type Source, type Weights } from "./ranker.ts";
import { type Consultation, type FormulaInput, Readers, type Tools } from "./readers.ts";
import { type SymbolGraph, treeOf } from "./symbols.ts";
import { withTypography } from "./typography.ts";
import { withWords } from "./words.ts";

export interface Formula extends SymbolGraph {
  latex: string;
  /** The chance that `latex` is exactly right. */
  confidence: number;
  alternatives: Alternative[];
  isPrinted: boolean;
  /** What the symbols' `strokes` refer to. Print has none. */
  strokes: PreparedInk["sources"];
}

export class FormulaRecogniser {
  readonly #readers: Readers;
  #ranker?: { weights: Record<Source, Weights>; prior: NotationPrior };

  constructor(private readonly settings: MathSettings) {
    this.#readers = new Readers(settings);
  }

  /** Undefined if the input holds no formula. */
  async read(input: FormulaInput, tools: Tools): Promise<Formula | undefined> {
    const consultation = await this.#readers.consult(input, tools);
    if (!consultation) return undefined;
    const { source, digit, draft, sheet } = consultation;
    const isPrinted = source === "print" || source === "page";
    const written = (graph: SymbolGraph) => {
      const set = withTypography(graph, digit);
      const boxes = set.symbols.map(({ box }) => box);
      return { ...set, latex: writeLatex(treeOf(set), boxes, source === "print" ? digit : undefined) };
    };
    const [{ graph, confidence }, ...others] = this.#rank(consultation, isPrinted);
    const worded = await withWords(graph, (box) => sheet().readText(box, tools.recognise));
    const best = written(worded);
    const alternatives: Alternative[] = [];
    // The others' words have not been read.
    for (const other of worded === graph ? others : []) {
      const { latex } = written(other.graph);
      if ([best, ...alternatives].every((known) => known.latex !== latex))
        alternatives.push({ latex, confidence: other.confidence });
    }
    return { ...best, confidence, alternatives, isPrinted, strokes: draft?.strokes ?? [] };
  }

  /** Likeliest first. */
  #rank(consultation: Consultation, isPrinted: boolean): { graph: SymbolGraph; confidence: number }[] {
    const { source, digit, pixels, draft } = consultation;
    if (!pixels)
      return (
        draft?.readings.map((one) => ({ graph: graphOfDraft(one, draft, digit), confidence: one.confidence })) ?? []
      );
    const folder = this.settings.pixelModel ?? PIXEL_MODEL;
    this.#ranker ??= { weights: readRanker(folder), prior: readNotationPrior(folder) };
    const [opinions, weights] = [{ ...consultation, pixels }, this.#ranker.weights[source]];
    const ranked = rank(candidatesOf(opinions, this.#ranker.prior), weights).slice(0, 1 + MAX_ALTERNATIVES);
    const graphOf = graphMaker(opinions, isPrinted);
    return withConfidences(ranked, confidenceIn(ranked[0], weights)).map(({ candidate, confidence }) => ({
      graph: graphOf(candidate),
      confidence,
    }));
  }
}

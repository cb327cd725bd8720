import { join } from "node:path";
import { MATH_MODEL } from "../../base/package-files.ts";
import { maxBy, mean } from "../../base/stats.ts";
import type { StrokePart } from "../../ink/cut.ts";
import type { ModelLoader } from "../../runtime/model.ts";
import { type Alternative, MAX_ALTERNATIVES, withConfidences } from "./alternatives.ts";
import { confidenceOf, type Evidence } from "./confidence.ts";
import { coverageDecoder } from "./coverage.ts";
import { diffusionDecoder } from "./diffusion.ts";
import { readGreedily, type Segmentation, searchGraph } from "./graph-search.ts";
import { type ModelFolder, readModelFolder } from "./model-folder.ts";
import { type Ink, scoreStrokes } from "./networks.ts";
import type { MathSettings } from "./options.ts";
import { type LabelScores, likeliestLabels } from "./predictions.ts";
import { type Candidate, candidatesOf, rankByInk, rankWithDecoder } from "./ranking.ts";
import { separateSymbols } from "./separate.ts";
import { viewsOf } from "./views.ts";

export interface Recognition extends Pick<Candidate, "tree" | "groups"> {
  /** What `groups` refer to: the ink's strokes, and where symbols touch, parts of them. */
  parts: StrokePart[];
  /** For each symbol, its likeliest labels with the logarithms of their probabilities. */
  labels: LabelScores[];
  confidence: number;
  /** Other readings of the same parts. */
  alternatives: (Alternative & Pick<Candidate, "tree" | "groups">)[];
}

/** A reading with this share of the probability is not read again at other slants. */
const SURE_SHARE = 0.95;

/** Reads one handwritten formula from its strokes. */
export class StrokeReader {
  #folder?: ModelFolder;

  constructor(private readonly settings: MathSettings) {}

  /** `ink` must have at least one stroke. Time and memory grow with the square of their number. */
  async read(ink: Ink, load: ModelLoader): Promise<Recognition & { evidence: Evidence }> {
    this.#folder ??= readModelFolder(this.settings.model ?? MATH_MODEL);
    const folder = this.#folder;
    const views = [await this.#readView(ink, folder, load)];
    // A photo has the pixel reader for its second opinion.
    if (views[0].candidates[0].share < SURE_SHARE && !ink.isPhoto)
      views.push(...(await Promise.all(viewsOf(ink).map((view) => this.#readView(view, folder, load)))));
    const shareOf = ({ latex }: Candidate) =>
      mean(views.map(({ candidates }) => candidates.find((other) => other.latex === latex)?.share ?? 0));
    const pooled = views.map((view) => ({
      ...view,
      candidates: view.candidates.map((one) => ({ ...one, share: shareOf(one) })).sort((a, b) => b.share - a.share),
    }));
    const { parts, segmentations, candidates } = maxBy(pooled, (view) => view.candidates[0].share) ?? pooled[0];
    const [best, ...others] = candidates;
    const evidence = {
      share: best.share,
      inkScore: best.inkScore,
      symbolCount: best.groups.length,
      traced: ink.traced,
    };
    const confidence = confidenceOf(evidence, folder.calibration);
    const [, ...alternatives] = withConfidences([best, ...others.slice(0, MAX_ALTERNATIVES)], confidence);
    const labels = best.groups.map(
      (group, symbol) => labelsOf(group, segmentations) ?? new Map([[best.tree.labels[symbol], -1]]),
    );
    return { tree: best.tree, groups: best.groups, parts, labels, confidence, evidence, alternatives };
  }

  async #readView(ink: Ink, folder: ModelFolder, load: ModelLoader) {
    const { fusion, graph } = this.settings;
    const { parts, scores } = await separateSymbols(ink, ink.traced, (some) =>
      scoreStrokes(some, folder, load, fusion),
    );
    const segmentations = await (graph ? searchGraph(scores) : readGreedily(scores));
    return { parts, segmentations, candidates: await this.#candidates(segmentations, folder, load) };
  }

  async #candidates(segmentations: Segmentation[], folder: ModelFolder, load: ModelLoader): Promise<Candidate[]> {
    const { decoder, steps, graph } = this.settings;
    const readings = segmentations.flatMap((segmentation) => segmentation.readings);
    if (decoder === "none") return candidatesOf(rankByInk(readings));
    const sequences = decoder === "diffusion" ? diffusionDecoder(steps) : coverageDecoder;
    const network = load(join(folder.path, `${decoder}.onnx`));
    return candidatesOf(await rankWithDecoder(graph ? readings : [], segmentations[0], sequences, network));
  }
}

/** Undefined for a symbol that a decoder added or put together. */
function labelsOf(group: readonly number[], segmentations: Segmentation[]): LabelScores | undefined {
  for (const { groups, scores } of segmentations) {
    const symbol = groups.findIndex((other) => other.join() === group.join());
    if (symbol >= 0) return likeliestLabels(scores.labels[symbol], scores.vocabulary);
  }
  return undefined;
}

import { join } from "node:path";
import { MATH_MODEL } from "../base/package-files.ts";
import type { StrokePart } from "../lib/ink/cut.ts";
import type { ModelLoader } from "../lib/runtime/model.ts";
import { confidenceOf, type Evidence } from "./confidence.ts";
import { coverageDecoder } from "./coverage.ts";
import { diffusionDecoder } from "./diffusion.ts";
import { readGreedily, type Segmentation, searchGraph } from "./graph-search.ts";
import { type ModelFolder, readModelFolder } from "./model-folder.ts";
import { type Ink, scoreStrokes } from "./networks.ts";
import type { MathSettings } from "./options.ts";
import { type Candidate, candidatesOf, rankByInk, rankWithDecoder } from "./ranking.ts";
import { separateSymbols } from "./separate.ts";

const MAX_ALTERNATIVES = 4;

export interface Alternative {
  latex: string;
  confidence: number;
}

export interface Recognition extends Pick<Candidate, "tree" | "groups"> {
  /** What `groups` refer to: the ink's strokes, and where symbols touch, parts of them. */
  parts: StrokePart[];
  confidence: number;
  alternatives: Alternative[];
}

/** Reads one handwritten formula. */
export class MathRecogniser {
  #folder?: ModelFolder;

  /** Without `cuts`, traced strokes stay whole, which saves a second run of the stroke network. */
  constructor(
    private readonly settings: MathSettings,
    private readonly cuts = true,
  ) {}

  /** `ink` must have at least one stroke. Time and memory grow with the square of their number. */
  async read(ink: Ink, load: ModelLoader): Promise<Recognition & { evidence: Evidence }> {
    this.#folder ??= readModelFolder(this.settings.model ?? MATH_MODEL);
    const folder = this.#folder;
    const { fusion, graph } = this.settings;
    const { parts, scores } = await separateSymbols(ink, this.cuts && ink.traced, (some) =>
      scoreStrokes(some, folder, load, fusion),
    );
    const segmentations = await (graph ? searchGraph(scores) : readGreedily(scores));
    const [best, ...others] = await this.#candidates(segmentations, folder, load);
    const evidence = {
      share: best.share,
      inkScore: best.inkScore,
      symbolCount: best.groups.length,
      traced: ink.traced,
    };
    const confidence = confidenceOf(evidence, folder.calibration);
    // The others share what is left over, and none may seem likelier than the best.
    const rest = Math.min((1 - confidence) / (1 - best.share + 0.01), confidence / best.share);
    const alternatives = others
      .slice(0, MAX_ALTERNATIVES)
      .map(({ latex, share }) => ({ latex, confidence: share * rest }));
    return { tree: best.tree, groups: best.groups, parts, confidence, evidence, alternatives };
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

// The readings of one formula that the readers put forward, each with what every reader thinks of it.
import { sum } from "../../base/stats.ts";
import { toTokens } from "../../latex/symbol-tokens.ts";
import type { SymbolTree } from "../../latex/tree.ts";
import type { NotationPrior } from "./notation-prior.ts";
import { predictionsOf, treesAmong } from "./pixels/decoding.ts";
import type { Proposals } from "./pixels/networks.ts";
import {
  type Draft,
  matchBoxes,
  type PlacedTree,
  type Predictions,
  type Support,
  supportOf,
  UNLIKELY,
} from "./predictions.ts";
import { logSumExp } from "./scores.ts";

/** The say that another reader has in a proposal's label and objectness, when their scores are pooled. */
const OTHERS_SAY = 0.45;
/** What a reader's not predicting a symbol counts as, in logits. */
const UNSEEN = -1.5;

/** What the readers have made of one formula. All boxes are in the same pixels. */
export interface Opinions {
  digit: number;
  pixels: Proposals;
  /** The pixel reader's first pass, at another size and without the text recogniser's features. */
  firstPass?: Proposals;
  draft?: Draft;
}

export interface Candidate extends PlacedTree {
  /** The draft's confidence in a reading that is spelt so. */
  draftConfidence: number;
  /** The logarithm of its probability as notation. */
  notation: number;
  support: { pixels: Support; firstPass?: Support; draft?: Support };
}

export const spellingOf = (tree: SymbolTree): string => JSON.stringify(toTokens(tree));

export function candidatesOf(opinions: Opinions, prior: NotationPrior): Candidate[] {
  const { digit, pixels, firstPass, draft } = opinions;
  const readers = {
    pixels: predictionsOf(pixels),
    firstPass: firstPass && predictionsOf(firstPass),
    draft: draft?.predictions,
  };
  const readings: PlacedTree[] = [
    ...(draft?.readings ?? []),
    ...treesAmong(pooled(opinions)),
    ...(firstPass || draft ? treesAmong(pixels, false) : []),
    ...(firstPass ? treesAmong(firstPass, false) : []),
  ];
  const confidences = new Map(
    draft?.readings.toReversed().map(({ tree, confidence }) => [spellingOf(tree), confidence]),
  );
  return readings.map((reading) => {
    const support = (reader: Predictions) => supportOf(reading.tree, matchBoxes(reading.boxes, reader, digit), reader);
    return {
      ...reading,
      notation: prior(reading.tree),
      draftConfidence: confidences.get(spellingOf(reading.tree)) ?? 0,
      support: {
        pixels: support(readers.pixels),
        firstPass: readers.firstPass && support(readers.firstPass),
        draft: readers.draft && support(readers.draft),
      },
    };
  });
}

/** The proposals with the others' scores pooled in, symbol by symbol. This finds readings that no reader has whole. */
export function pooled({ digit, pixels: proposals, firstPass, draft }: Opinions): Proposals {
  const others = [firstPass && predictionsOf(firstPass), draft?.predictions].filter((reader) => reader !== undefined);
  if (others.length === 0) return proposals;
  const { vocabulary, boxes } = proposals;
  // A second find of a symbol must not take the first's support.
  const likely = boxes.map((box, at) => (proposals.objectness[at] > 0 ? box : undefined));
  const matches = others.map((other) => {
    const [first, any] = [matchBoxes(likely, other, digit), matchBoxes(boxes, other, digit)];
    return first.map((match, at) => (match >= 0 || first.includes(any[at]) ? match : any[at]));
  });
  const objectness = proposals.objectness.map(
    (own, at) =>
      own +
      OTHERS_SAY * sum(others.map((other, reader) => Math.min(3, other.objectness[matches[reader][at]] ?? UNSEEN))),
  );
  const labels = proposals.labels.map((row, at) => {
    const scores = others.flatMap((other, reader) => other.labels[matches[reader][at]] ?? []);
    const logits = row.map((own, label) => {
      let logit = own;
      for (const one of scores) logit += OTHERS_SAY * (one.get(vocabulary[label]) ?? UNLIKELY);
      return logit;
    });
    const total = logSumExp(logits);
    return logits.map((logit) => logit - total);
  });
  return { ...proposals, objectness, labels };
}

import { join } from "node:path";
import { ModelError } from "../../base/errors.ts";
import type { Drawing } from "../../ink/draw.ts";
import { RELATIONS } from "../../latex/tree.ts";
import type { ModelLoader, Tensor } from "../../runtime/model.ts";
import { PATCH_SIDE, POINTS_PER_STROKE, patchMaker, strokePoints } from "./features.ts";
import type { ModelFolder } from "./model-folder.ts";
import { type GraphScores, logSumExp } from "./scores.ts";

/** STRAMER's weight on the relation head's belief that an edge exists. */
const RELATION_WEIGHT = 0.5;

/** Real photos hold more stray ink than the training set does, and real tablets and drawings less. */
const STRAY_BIAS = { photo: 1, clean: -2 };

export interface Ink extends Drawing {
  /** The strokes were recovered from a picture, so their order and direction mean nothing. */
  traced: boolean;
  /** The picture was no clean drawing, and its lines were found by the ink network. */
  isPhoto?: boolean;
}

export interface StrokeScores {
  /** `[stroke][stroke]`: the logit that the two are of one symbol. */
  together: number[][];
  /** For each stroke, the logit that it is part of no symbol. */
  strays: number[];
  /** `[stroke][inner point]`: the logit that it passes to another symbol there. */
  joins: number[][];
  /** Scores the symbols that result from one grouping of the strokes. */
  symbols(groups: readonly (readonly number[])[]): Promise<SymbolScores>;
}

export interface SymbolScores extends GraphScores {
  /** A row of fused features for each symbol, for the sequence decoders. */
  memory: number[][];
}

/** Runs the stroke network, and makes ready to run the symbol network on its output. */
export async function scoreStrokes(
  ink: Ink,
  folder: ModelFolder,
  load: ModelLoader,
  fusion: boolean,
): Promise<StrokeScores> {
  const strokeCount = ink.strokes.length;
  const points = { data: strokePoints(ink.strokes), dims: [strokeCount, POINTS_PER_STROKE, 2] };
  const { states, together, strays, joins } = await load(join(folder.path, "strokes.onnx")).run({
    points,
    traced: flag(ink.traced),
  });

  const patchesOf = patchMaker(ink);

  async function symbols(groups: readonly (readonly number[])[]): Promise<SymbolScores> {
    const members = new Float32Array(groups.length * strokeCount);
    for (const [symbol, group] of groups.entries())
      for (const stroke of group) members[symbol * strokeCount + stroke] = 1;
    const outputs = await load(join(folder.path, "symbols.onnx")).run({
      points,
      states,
      members: { data: members, dims: [groups.length, strokeCount] },
      patches: { data: new Float32Array(patchesOf(groups)), dims: [groups.length, 2, PATCH_SIDE, PATCH_SIDE] },
      fusion: flag(fusion),
    });
    if (outputs.labels.dims[1] !== folder.labels.length) {
      throw new ModelError(`the vocabulary in ${folder.path} is not that of its networks`);
    }
    return { ...graphScores(outputs, folder.labels), memory: rowsOf(outputs.memory) };
  }
  const bias = ink.isPhoto ? STRAY_BIAS.photo : STRAY_BIAS.clean;
  // A model that was trained on clean ink alone has neither of these outputs.
  const clutter = strays
    ? { strays: rowsOf(strays)[0].map((logit) => logit + bias), joins: rowsOf(joins) }
    : { strays: [], joins: [] };
  return { together: rowsOf(together), ...clutter, symbols };
}

function graphScores({ labels, parents, relations }: Record<string, Tensor>, vocabulary: string[]): GraphScores {
  const count = labels.dims[0];
  const width = relations.dims[2];
  // Most pairs of symbols are never asked about, so their scores stay in the tensor until they are.
  const pairs = Array<number[] | undefined>(count * count);
  const scoresOf = (pair: number) =>
    (relations.data as Float32Array).subarray(pair * width, pair * width + RELATIONS.length);
  // The last of a pair's scores is for "none".
  const linked = Array.from({ length: count * count }, (_, pair) => logSumExp(scoresOf(pair)));
  return {
    vocabulary,
    labels: rowsOf(labels),
    edges: rowsOf(parents).map((row, child) =>
      row.map((score, parent) => score + (parent === child ? 0 : RELATION_WEIGHT * linked[child * count + parent])),
    ),
    relations(child, parent) {
      const pair = child * count + parent;
      pairs[pair] ??= Array.from(scoresOf(pair), (score) => score - linked[pair]);
      return pairs[pair];
    },
  };
}

/** A tensor cut into rows along its last axis. */
export function rowsOf({ data, dims }: Tensor): number[][] {
  const width = dims[dims.length - 1];
  const rows: number[][] = [];
  for (let start = 0; start < data.length; start += width) {
    const row: number[] = [];
    for (let i = 0; i < width; i++) row.push(Number(data[start + i]));
    rows.push(row);
  }
  return rows;
}

const flag = (value: boolean): Tensor => ({ data: Float32Array.of(Number(value)), dims: [1] });

import { MODIFIER_COUNT, modifierOf, type Token, tokenOf } from "../../latex/symbol-tokens.ts";
import type { Model } from "../../runtime/model.ts";

/** Positions beyond the first reading's length: room to add a symbol, and for the end mark. As in training. */
const SPARE_POSITIONS = 2;

/** One position of a sequence decoder's canvas, as indices of a label and a modifier. */
export type Cell = readonly [label: number, modifier: number];
export const MASK: Cell = [-1, -1];
export const END: Cell = [0, 0];

/** Log-probabilities at one position. */
export interface Prediction {
  labels: Float32Array;
  modifiers: Float32Array;
}

/** A sequence decoder at work on one formula. */
export class Canvas {
  readonly length: number;
  readonly #padded: Float32Array;

  /** `memory` has a row for each symbol of a first reading, in reading order. */
  constructor(
    private readonly decoder: Model,
    private readonly vocabulary: readonly string[],
    private readonly memory: number[][],
  ) {
    this.length = memory.length + SPARE_POSITIONS;
    this.#padded = new Float32Array(this.length * memory[0].length);
    for (const [position, row] of memory.entries()) this.#padded.set(row, position * row.length);
  }

  /** The same canvas with the ink hidden. On it, the decoder says only what mathematics is likely. */
  withoutInk(): Canvas {
    return new Canvas(
      this.decoder,
      this.vocabulary,
      this.memory.map((row) => row.map(() => 0)),
    );
  }

  /** Runs the decoder on several fillings at once. The result gives the prediction at a position of one of them. */
  async predict(fillings: readonly (readonly Cell[])[]): Promise<(filling: number, position: number) => Prediction> {
    const column = (part: 0 | 1) => ({
      data: Int32Array.from(fillings.flat(), (cell) => cell[part]),
      dims: [fillings.length, this.length],
    });
    const memory = { data: this.#padded, dims: [1, this.length, this.#padded.length / this.length] };
    const outputs = await this.decoder.run({ memory, labels: column(0), modifiers: column(1) });
    const row = (name: string, index: number, width: number) =>
      (outputs[name].data as Float32Array).subarray(index * width, (index + 1) * width);
    return (filling, position) => ({
      labels: row("label_scores", filling * this.length + position, this.vocabulary.length),
      modifiers: row("modifier_scores", filling * this.length + position, MODIFIER_COUNT),
    });
  }

  /** Tokens followed by end marks; undefined if they do not fit. */
  fill(tokens: readonly Token[]): Cell[] | undefined {
    if (tokens.length > this.length) return undefined;
    const cells = tokens.map((token): Cell => [this.vocabulary.indexOf(token.label), modifierOf(token)]);
    return [...cells, ...Array<Cell>(this.length - cells.length).fill(END)];
  }

  /** The tokens up to the first end mark. */
  read(cells: readonly Cell[]): Token[] {
    const end = cells.findIndex(([label]) => label === END[0]);
    return cells
      .slice(0, end < 0 ? undefined : end)
      .map(([label, modifier]) => tokenOf(this.vocabulary[label], modifier));
  }
}

export const scoreOf = ({ labels, modifiers }: Prediction, cell: Cell) => labels[cell[0]] + modifiers[cell[1]];

/** What the recogniser asks of a sequence decoder. */
export interface SequenceDecoder {
  /** The decoder's own readings. */
  propose(canvas: Canvas): Promise<Cell[][]>;
  /** The log-probability of each filling, or an estimate of it. */
  score(canvas: Canvas, fillings: Cell[][]): Promise<number[]>;
}

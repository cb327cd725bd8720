import { indexOfMax, sum } from "../../base/stats.ts";
import { type Canvas, type Cell, MASK, type SequenceDecoder, scoreOf } from "./canvas.ts";

/** A reading is scored in this many passes, each with every so-manyth position masked. */
const SCORING_PASSES = 3;

/** Masked diffusion: fills in a wholly masked canvas, then masks its least sure positions and fills it in again. */
export function diffusionDecoder(steps: number): SequenceDecoder {
  return { propose: (canvas) => unmask(canvas, steps), score: pseudoLikelihoods };
}

/** Returns each step's reading, since the earlier ones are alternatives to the last. */
async function unmask(canvas: Canvas, steps: number): Promise<Cell[][]> {
  const readings: Cell[][] = [];
  let shown = Array<Cell>(canvas.length).fill(MASK);
  for (let left = steps - 1; left >= 0; left--) {
    const predictionAt = await canvas.predict([shown]);
    const predictions = shown.map((_, position) => predictionAt(0, position));
    const reading = predictions.map(({ labels, modifiers }): Cell => [indexOfMax(labels), indexOfMax(modifiers)]);
    if (reading.join() === readings.at(-1)?.join()) break;
    readings.push(reading);
    const sureness = reading.map((cell, position) => scoreOf(predictions[position], cell));
    const leastSure = [...reading.keys()].sort((a, b) => sureness[a] - sureness[b]);
    const masked = new Set(leastSure.slice(0, Math.ceil((canvas.length * left) / steps)));
    shown = reading.map((cell, position) => (masked.has(position) ? MASK : cell));
  }
  return readings;
}

/** How well each token is predicted when it is hidden and most others are shown. */
async function pseudoLikelihoods(canvas: Canvas, fillings: Cell[][]): Promise<number[]> {
  const passes = [...Array(SCORING_PASSES).keys()];
  const predictionAt = await canvas.predict(
    fillings.flatMap((cells) =>
      passes.map((pass) => cells.map((cell, i) => (i % SCORING_PASSES === pass ? MASK : cell))),
    ),
  );
  return fillings.map((cells, filling) =>
    sum(cells.map((cell, i) => scoreOf(predictionAt(filling * SCORING_PASSES + (i % SCORING_PASSES), i), cell))),
  );
}

import { sum } from "../../base/stats.ts";
import { type Canvas, type Cell, END, MASK, type Prediction, type SequenceDecoder, scoreOf } from "./canvas.ts";

const BEAM_WIDTH = 5;
/** A hypothesis this far behind the best is dropped even if the beam has room. */
const MAX_LAG = 8;

interface Hypothesis {
  cells: Cell[];
  score: number;
}

/** Writes left to right with a beam. The coverage term is inside the network. */
export const coverageDecoder: SequenceDecoder = { propose: beamSearch, score: likelihoods };

/** The network predicts position i from the cells before it. */
function shifted(cells: readonly Cell[], length: number): Cell[] {
  return Array.from({ length }, (_, position) => cells[position - 1] ?? MASK);
}

async function beamSearch(canvas: Canvas): Promise<Cell[][]> {
  let beam: Hypothesis[] = [{ cells: [], score: 0 }];
  for (let position = 0; position < canvas.length; position++) {
    const predictionAt = await canvas.predict(beam.map(({ cells }) => shifted(cells, canvas.length)));
    const longer = beam.flatMap(({ cells, score }, index) => {
      const prediction = predictionAt(index, position);
      const choices = cells.at(-1)?.[0] === END[0] ? [END] : likeliestCells(prediction);
      return choices.map((cell) => ({ cells: [...cells, cell], score: score + scoreOf(prediction, cell) }));
    });
    longer.sort((a, b) => b.score - a.score);
    beam = longer.slice(0, BEAM_WIDTH).filter(({ score }) => score > longer[0].score - MAX_LAG);
  }
  return beam.map(({ cells }) => cells);
}

function likeliestCells({ labels, modifiers }: Prediction): Cell[] {
  const best = (scores: Float32Array) => [...scores.keys()].sort((a, b) => scores[b] - scores[a]).slice(0, BEAM_WIDTH);
  const likelyModifiers = best(modifiers);
  return best(labels).flatMap((label) =>
    label === END[0] ? [END] : likelyModifiers.map((modifier): Cell => [label, modifier]),
  );
}

async function likelihoods(canvas: Canvas, fillings: Cell[][]): Promise<number[]> {
  const predictionAt = await canvas.predict(fillings.map((cells) => shifted(cells, canvas.length)));
  return fillings.map((cells, filling) => sum(cells.map((cell, i) => scoreOf(predictionAt(filling, i), cell))));
}

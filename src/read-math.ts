import type { DocumentGraph } from "./document/graph.ts";
import { graphPicture } from "./document/graph-picture.ts";
import { labelGraph } from "./document/label-graph.ts";
import { mathResult } from "./document/math-result.ts";
import type { MathResult } from "./document/math-schema.ts";
import { type Input, readInput } from "./input/bytes.ts";
import { toPenStrokes } from "./input/stroke-json.ts";
import { extentOf, openWriting } from "./input/writing.ts";
import type { Plan } from "./pipeline/plan.ts";
import { type RunOptions, type Runtime, runPipeline } from "./pipeline/run.ts";

/** A file's path or content (an image, InkML or stroke JSON), or strokes as lists of `[x, y]` points. */
export type MathInput = Input | { strokes: readonly (readonly (readonly number[])[])[] };

export interface MathReading {
  result: MathResult;
  /** The symbol graph as a CROHME `.lg` file. */
  labelGraph: string;
  /** The symbol graph drawn over the ink, as SVG. */
  picture: string;
  /** The graph that all of the above are views of. */
  document: DocumentGraph;
}

export async function readMath(
  input: MathInput,
  plan: Plan,
  runtime: Runtime,
  options: RunOptions,
): Promise<MathReading> {
  const isStrokes = typeof input === "object" && input !== null && "strokes" in input;
  const writing = isStrokes ? { strokes: toPenStrokes(input) } : await openWriting(await readInput(input));
  const page = { box: extentOf(writing), layers: { writing } };
  const document = await runPipeline(plan, { count: 1, read: async () => page }, runtime, options);
  return { result: mathResult(document), labelGraph: labelGraph(document), picture: graphPicture(document), document };
}

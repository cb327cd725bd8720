import type { DocumentGraph } from "../document/graph.ts";
import { graphPicture } from "../export/graph-picture.ts";
import { labelGraph } from "../export/label-graph.ts";
import { mathResult } from "../export/math-result.ts";
import type { MathResult } from "../export/math-schema.ts";
import { readInput } from "../input/bytes.ts";
import { toPenStrokes } from "../input/stroke-json.ts";
import { extentOf, type MathInput, openWriting } from "../input/writing.ts";
import type { Plan } from "../pipeline/plan.ts";
import { type RunOptions, type Runtime, runPipeline } from "../pipeline/run.ts";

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
  return {
    result: mathResult(document),
    // Few callers want these, so they are made when asked for.
    get labelGraph() {
      return labelGraph(document);
    },
    get picture() {
      return graphPicture(document);
    },
    document,
  };
}

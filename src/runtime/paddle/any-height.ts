// PP-OCRv4 learnt to read line crops 32, 48 and 64 pixels high, but its file is fixed to 48 by one pooling step.
import { createNode, type OnnxGraph, wholesAttribute } from "./onnx-graph.ts";

const HEIGHT_AXIS = 2;
/** In later operator sets, `ReduceMean` takes its axes another way. */
const LAST_WITH_AXES_ATTRIBUTE = 17;

/** Averages over all rows in place of exactly three, which gives the same numbers at 48. Other graphs are left alone. */
export function freeLineHeight(graph: OnnxGraph): void {
  const pool = graph.nodes.find(
    ({ opType, attribute }) =>
      opType === "AveragePool" && attribute.some(({ name, ints }) => name === "kernel_shape" && ints?.join() === "3,2"),
  );
  if (!pool || graph.opset > LAST_WITH_AXES_ATTRIBUTE) return;
  const row = `${pool.output[0]}.row`;
  const pairs = ["kernel_shape", "strides"].map((name) => wholesAttribute(name, [1, 2]));
  graph.replace(
    [pool],
    [
      createNode("ReduceMean", pool.input, row, wholesAttribute("axes", [HEIGHT_AXIS])),
      createNode("AveragePool", [row], pool.output[0], ...pairs),
    ],
  );
  graph.freeInputAxis(HEIGHT_AXIS);
}

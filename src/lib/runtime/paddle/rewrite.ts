import { freeStripHeight } from "./any-height.ts";
import { fuseConvolutions } from "./fuse.ts";
import { OnnxGraph } from "./onnx-graph.ts";

/** A PP-OCR file in a form that runs faster. It is made at load time, so that we ship no copy of others' weights. */
export function rewritten(bytes: Uint8Array): Uint8Array {
  const graph = new OnnxGraph(bytes);
  fuseConvolutions(graph);
  freeStripHeight(graph);
  return graph.toBytes();
}

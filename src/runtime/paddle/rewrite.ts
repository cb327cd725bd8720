import { freeLineHeight } from "./any-height.ts";
import { FEATURE_MAPS } from "./features.ts";
import { fuseConvolutions } from "./fuse.ts";
import { OnnxGraph } from "./onnx-graph.ts";

/** A PP-OCR file in a form that runs faster. It is made at load time, so that we ship no copy of others' weights. */
export function rewritten(bytes: Uint8Array, givesFeatures = false): Uint8Array {
  const graph = new OnnxGraph(bytes);
  freeLineHeight(graph);
  if (givesFeatures) graph.endAt(FEATURE_MAPS);
  fuseConvolutions(graph);
  return graph.toBytes();
}

// PP-OCR's files follow each convolution with up to eight passes over its result: a scale and a shift, hard swish spelt
// out in four steps, and another scale and shift. Folded into the convolutions, they give the same numbers much sooner.
import { createNode, floatAttribute, type GraphNode, type OnnxGraph, wholeAttribute } from "./onnx-graph.ts";

/** Nodes that together give `scale * x + shift`. */
interface Affine {
  scale: number;
  shift: number;
  nodes: [multiply: GraphNode, add: GraphNode];
}

/** Whatever does not match a pattern is left as it is. */
export function fuseConvolutions(graph: OnnxGraph): void {
  for (const convolution of graph.nodes.filter(({ opType }) => opType === "Conv")) {
    const channels = parametersOf(graph, convolution)?.bias.length;
    if (!channels) continue;
    absorbAffineAfter(graph, convolution);
    const activation = shortenHardSwishAfter(graph, convolution);
    if (activation) passOnAffineAfter(graph, activation, channels);
  }
}

function absorbAffineAfter(graph: OnnxGraph, convolution: GraphNode): void {
  const [affine, own] = [affineAfter(graph, convolution), parametersOf(graph, convolution)];
  if (!affine || !own) return;
  const { scale, shift, nodes } = affine;
  const bias = own.bias.map((value) => scale * value + shift);
  convolution.input = [convolution.input[0], ...store(graph, scaled(own.weights, scale), own.dims, bias)];
  convolution.output = nodes[1].output;
  graph.replace(nodes, []);
}

/** From `x * clip(x + 3, 0, 6) / 6` to `x * hardSigmoid(x)`, which ONNX Runtime does inside the convolution. */
function shortenHardSwishAfter(graph: OnnxGraph, convolution: GraphNode): GraphNode | undefined {
  const [add, multiply, ...others] = graph.readersOf(convolution);
  if (add?.opType !== "Add" || scalarIn(graph, add) !== 3 || !multiply || others.length > 0) return undefined;
  const [clip, divide] = [onlyReader(graph, add, "Clip"), onlyReader(graph, multiply, "Div")];
  if (!clip || !divide || onlyReader(graph, clip, "Mul") !== multiply) return undefined;
  if (limitsOf(graph, clip).join() !== "0,6" || graph.constant(divide.input[1])?.values.join() !== "6")
    return undefined;
  const [x, gate] = [convolution.output[0], clip.output[0]];
  const activation = createNode("Mul", [x, gate], divide.output[0]);
  const hardSigmoid = createNode("HardSigmoid", [x], gate, floatAttribute("alpha", 1 / 6));
  graph.replace([add, clip, multiply, divide], [hardSigmoid, activation]);
  return activation;
}

/** Only an unpadded convolution can take in a shift. Before another, it becomes a small convolution of its own. */
function passOnAffineAfter(graph: OnnxGraph, source: GraphNode, channels: number): void {
  const affine = affineAfter(graph, source);
  if (!affine) return;
  const { scale, shift, nodes } = affine;
  const next = onlyReader(graph, nodes[1], "Conv");
  const own = next && parametersOf(graph, next);
  if (next && own && isPointwise(next, own.dims)) {
    const bias = own.bias.map((value, row) => value + shift * sumOfRow(own.weights, row, own.dims[1]));
    next.input = [source.output[0], ...store(graph, scaled(own.weights, scale), own.dims, bias)];
    graph.replace(nodes, []);
  } else {
    const [weights, bias] = [scale, shift].map((value) => new Float32Array(channels).fill(value));
    const inputs = [source.output[0], ...store(graph, weights, [channels, 1, 1, 1], bias)];
    graph.replace(nodes, [createNode("Conv", inputs, nodes[1].output[0], wholeAttribute("group", channels))]);
  }
}

function affineAfter(graph: OnnxGraph, source: GraphNode): Affine | undefined {
  const multiply = onlyReader(graph, source, "Mul");
  const add = multiply && onlyReader(graph, multiply, "Add");
  if (!multiply || !add) return undefined;
  const [scale, shift] = [scalarIn(graph, multiply), scalarIn(graph, add)];
  return scale === undefined || shift === undefined ? undefined : { scale, shift, nodes: [multiply, add] };
}

function onlyReader(graph: OnnxGraph, source: GraphNode, opType: string): GraphNode | undefined {
  const readers = graph.readersOf(source);
  return readers.length === 1 && readers[0].opType === opType ? readers[0] : undefined;
}

function scalarIn(graph: OnnxGraph, { input }: GraphNode): number | undefined {
  return input.map((name) => graph.constant(name)?.values).find((values) => values?.length === 1)?.[0];
}

/** Older files give them as attributes, and newer ones as inputs. */
function limitsOf(graph: OnnxGraph, { input, attribute }: GraphNode) {
  return ["min", "max"].map(
    (limit, at) => attribute.find(({ name }) => name === limit)?.f ?? graph.constant(input[at + 1])?.values[0],
  );
}

function parametersOf(graph: OnnxGraph, { input }: GraphNode) {
  const [weights, bias] = [graph.constant(input[1]), graph.constant(input[2])];
  return weights && bias && { weights: weights.values, dims: weights.dims, bias: bias.values };
}

function isPointwise({ attribute }: GraphNode, dims: number[]): boolean {
  const pads = attribute.find(({ name }) => name === "pads")?.ints ?? [];
  return dims.slice(2).join() === "1,1" && pads.every((pad) => Number(pad) === 0);
}

function store(graph: OnnxGraph, weights: Float32Array, dims: number[], bias: Float32Array): string[] {
  return [graph.addConstant(weights, dims), graph.addConstant(bias, [bias.length])];
}

function scaled(values: Float32Array, factor: number): Float32Array {
  for (let at = 0; at < values.length; at++) values[at] *= factor;
  return values;
}

function sumOfRow(matrix: Float32Array, row: number, width: number): number {
  let total = 0;
  for (let at = row * width; at < (row + 1) * width; at++) total += matrix[at];
  return total;
}

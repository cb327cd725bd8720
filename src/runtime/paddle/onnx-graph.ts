import proto, { type onnx } from "onnx-proto";

const { ModelProto, NodeProto, TensorProto, AttributeProto } = proto.onnx;

export type GraphNode = onnx.NodeProto;

/** An ONNX file's graph, opened for editing. Its constants must be `Constant` nodes, as PaddlePaddle exports them. */
export class OnnxGraph {
  readonly nodes: GraphNode[];
  readonly #model: onnx.ModelProto;
  readonly #graph: onnx.GraphProto;
  readonly #constants = new Map<string, onnx.ITensorProto>();

  constructor(bytes: Uint8Array) {
    this.#model = ModelProto.decode(bytes);
    this.#graph = this.#model.graph as onnx.GraphProto;
    this.nodes = this.#graph.node as GraphNode[];
    for (const { opType, output, attribute } of this.nodes) {
      const tensor = opType === "Constant" ? attribute[0].t : undefined;
      if (tensor?.dataType === TensorProto.DataType.FLOAT && tensor.rawData?.length)
        this.#constants.set(output[0], tensor);
    }
  }

  /** The version of the standard operators. */
  get opset(): number {
    return Number(this.#model.opsetImport.find(({ domain }) => !domain)?.version);
  }

  /** Lets the first input have any length along an axis. */
  freeInputAxis(axis: number): void {
    this.#graph.input[0].type?.tensorType?.shape?.dim?.splice(axis, 1, { dimParam: `axis.${axis}` });
    this.#graph.valueInfo = [];
  }

  /** Makes these results the graph's outputs, and drops the nodes that they do not need. */
  endAt(names: readonly string[]): void {
    const needed = new Set(names);
    for (const node of this.nodes.toReversed()) {
      if (node.output.some((name) => needed.has(name))) for (const name of node.input) needed.add(name);
      else this.replace([node], []);
    }
    this.#graph.output = names.map((name) => ({ name }));
  }

  /** A copy of a float constant's values. */
  constant(name: string): { values: Float32Array; dims: number[] } | undefined {
    const { rawData, dims } = this.#constants.get(name) ?? {};
    return rawData
      ? { values: new Float32Array(new Uint8Array(rawData).buffer), dims: (dims ?? []).map(Number) }
      : undefined;
  }

  /** Gives the name of a new constant. */
  addConstant(values: Float32Array, dims: number[]): string {
    const name = `constant.${this.#graph.initializer.length}`;
    const tensor = { name, dims, dataType: TensorProto.DataType.FLOAT, rawData: new Uint8Array(values.buffer) };
    this.#graph.initializer.push(tensor);
    this.#constants.set(name, tensor);
    return name;
  }

  /** The nodes that read a node's result. None if the graph gives it out, since it must then stay as it is. */
  readersOf({ output: [name] }: GraphNode): GraphNode[] {
    const isOutput = this.#graph.output.some((output) => output.name === name);
    return isOutput ? [] : this.nodes.filter(({ input }) => input.includes(name));
  }

  /** Puts other nodes where the last of the old ones stood. */
  replace(old: GraphNode[], others: GraphNode[]): void {
    const place = Math.max(...old.map((node) => this.nodes.indexOf(node)));
    this.nodes.splice(place + 1, 0, ...others);
    for (const node of old) this.nodes.splice(this.nodes.indexOf(node), 1);
  }

  toBytes(): Uint8Array {
    const used = new Set(this.nodes.flatMap(({ input }) => input));
    this.#graph.node = this.nodes.filter(({ opType, output }) => opType !== "Constant" || used.has(output[0]));
    this.#graph.initializer = this.#graph.initializer.filter(({ name }) => used.has(name ?? ""));
    return ModelProto.encode(this.#model).finish();
  }
}

export function createNode(
  opType: string,
  input: string[],
  output: string,
  ...attribute: onnx.IAttributeProto[]
): GraphNode {
  return new NodeProto({ opType, input, output: [output], attribute });
}

export const floatAttribute = (name: string, f: number) => ({ name, f, type: AttributeProto.AttributeType.FLOAT });
export const wholeAttribute = (name: string, i: number) => ({ name, i, type: AttributeProto.AttributeType.INT });
export const wholesAttribute = (name: string, ints: number[]) => ({
  name,
  ints,
  type: AttributeProto.AttributeType.INTS,
});

export interface Tensor<Data extends TensorData = TensorData> {
  readonly data: Data;
  readonly dims: readonly number[];
}

/** float32, int32, int64, bool and uint8, in that order. A uint8 output comes as a `Uint8Array`. */
export type TensorData = Float32Array | Int32Array | BigInt64Array | Uint8Array | Uint8ClampedArray;

/** By name, or else in the graph's order. */
export type Inputs = Record<string, Tensor> | Tensor[];

/** A network. Small enough an interface that a test can stand in for the weights. */
export interface Model {
  /** Outputs come by name, in the graph's order. */
  run(inputs: Inputs): Promise<Record<string, Tensor>>;
}

/** Gives the model in an ONNX file. Nothing is read until the model first runs. */
export type ModelLoader = (path: string) => Model;

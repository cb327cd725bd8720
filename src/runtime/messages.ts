import type { Tensor } from "./model.ts";

/** What a worker is started with. */
export interface SessionSettings {
  /** ONNX Runtime's execution provider. */
  provider: string;
  /** How many threads ONNX Runtime uses for one run of a model. */
  threads: number;
}

/** What the pool asks of a worker. */
export interface Request {
  path: string;
  inputs: Record<string, Tensor> | Tensor[];
}

export type Reply = { outputs: Record<string, Tensor>; seconds: number } | { problem: string };

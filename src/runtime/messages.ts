import type { Inputs, Tensor } from "./model.ts";

/** What a worker is started with. */
export interface SessionSettings {
  /** ONNX Runtime's execution provider. */
  provider: string;
  /** How many threads ONNX Runtime uses for one run of a model. */
  threads: number;
}

/** What the pool asks of a worker: to run a model, or to load some ahead of their first runs. */
export type Request = { path: string; inputs: Inputs } | { preload: string[] };

export type Reply = { outputs: Record<string, Tensor>; seconds: number } | { problem: string };

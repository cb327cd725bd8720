import type { Tensor } from "./model.ts";

/** What the pool asks of a worker. */
export interface Request {
  path: string;
  inputs: Record<string, Tensor> | Tensor[];
}

export type Reply = { outputs: Record<string, Tensor> } | { failed: "load" | "run"; message: string };

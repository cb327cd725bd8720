import { basename } from "node:path";
import { sum } from "../src/base/stats.ts";
import { type Inference, inferences } from "../src/runtime/pool.ts";

/** Adds up the time inside ONNX Runtime, from now until `report` gives it as shares of the processor time. */
export function timeInference(): { report(): string } {
  const byModel = new Map<string, number>();
  const add = (message: unknown) => {
    const { path, seconds } = message as Inference;
    byModel.set(basename(path), (byModel.get(basename(path)) ?? 0) + seconds);
  };
  const before = process.cpuUsage();
  inferences.subscribe(add);
  return {
    report() {
      inferences.unsubscribe(add);
      const { user, system } = process.cpuUsage(before);
      const share = (seconds: number) => `${Math.round((1e8 * seconds) / (user + system))}%`;
      const parts = [...byModel].map(([name, seconds]) => `${name} ${share(seconds)}`);
      return `inside ONNX Runtime: ${share(sum([...byModel.values()]))} of the processor time (${parts.join(", ")})`;
    },
  };
}

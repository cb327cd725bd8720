import { InputError, messageOf } from "../../base/errors.ts";
import type { Order, Report, TaskContext } from "./protocol.ts";

type TaskTable = Record<string, (input: never, context: TaskContext) => Promise<unknown>>;

/** Makes this process a runner: it does one task at a time for the lane that forked it. */
export function takeOrders(tasks: TaskTable): void {
  const report = (message: Report) => process.connected && process.send?.(message);
  let current = new AbortController();
  let endBreak = () => {};

  async function offerBreak(): Promise<void> {
    await new Promise<void>((resolve) => {
      endBreak = resolve;
      report({ atBreak: true });
    });
    current.signal.throwIfAborted();
  }

  process.on("message", async (order: Order) => {
    if ("cancel" in order) current.abort();
    if (!("task" in order)) return endBreak();
    current = new AbortController();
    try {
      const context = { signal: current.signal, onProgress: (done: number) => void report({ done }), offerBreak };
      report({ output: await tasks[order.task](order.input as never, context) });
    } catch (error) {
      const inputCode = error instanceof InputError ? error.code : undefined;
      report({ failure: { message: messageOf(error), inputCode, systemCode: (error as NodeJS.ErrnoException).code } });
    }
  });
  // Ctrl-C reaches the whole process group, but it is for the lane to say when work stops.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
  // An orderly exit could wait on a thread that is inside ONNX Runtime.
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
}

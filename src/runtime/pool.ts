import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { ModelError } from "../errors.ts";
import { packageFile } from "../package-files.ts";
import type { Reply, Request, SessionSettings } from "./messages.ts";
import type { Model, Tensor } from "./model.ts";

/** Each worker holds its own copy of the models, so more than four cost more memory than it saves time. */
export const DEFAULT_WORKERS = Math.min(4, availableParallelism());

interface Task {
  request: Request;
  signal?: AbortSignal;
  resolve(outputs: Record<string, Tensor>): void;
  reject(error: unknown): void;
}

/** Runs ONNX models on long-lived threads, started as they are needed. Idle ones let the process exit. */
export class WorkerPool {
  readonly #queue: Task[] = [];
  readonly #idle: Worker[] = [];
  readonly #running = new Set<Promise<void>>();
  #closed = false;
  readonly #settings: SessionSettings;
  /** The time spent inside ONNX Runtime so far, summed over the workers. */
  inferenceSeconds = 0;

  constructor(
    readonly size: number = DEFAULT_WORKERS,
    { provider = "cpu", threads = 1 }: Partial<SessionSettings> = {},
  ) {
    this.#settings = { provider, threads };
  }

  /** Once `signal` aborts, the model's runs that have not yet started are dropped. */
  model(path: string, signal?: AbortSignal): Model {
    return {
      run: (inputs) =>
        new Promise((resolve, reject) => {
          if (this.#closed) throw new Error("The engine is closed");
          this.#queue.push({ request: { path, inputs }, signal, resolve, reject });
          this.#dispatch();
        }),
    };
  }

  /** Lets started runs finish, since ending a thread inside ONNX Runtime aborts the process. */
  async close(): Promise<void> {
    this.#closed = true;
    for (const task of this.#queue.splice(0)) task.reject(new Error("The engine is closed"));
    await Promise.all(this.#running);
    await Promise.all(this.#idle.splice(0).map((worker) => worker.terminate()));
  }

  #dispatch(): void {
    while (this.#running.size < this.size) {
      const task = this.#queue.shift();
      if (!task) return;
      if (task.signal?.aborted) {
        task.reject(task.signal.reason);
        continue;
      }
      const run = this.#run(task.request)
        .finally(() => {
          this.#running.delete(run);
          this.#dispatch();
        })
        .then(task.resolve, task.reject);
      this.#running.add(run);
    }
  }

  async #run(request: Request): Promise<Record<string, Tensor>> {
    const worker = this.#idle.pop() ?? this.#start();
    worker.ref();
    worker.postMessage(request);
    // This rejects if the worker dies, which also keeps it out of the pool.
    const [reply] = (await once(worker, "message")) as [Reply];
    worker.unref();
    this.#idle.push(worker);
    if ("problem" in reply) throw new ModelError(reply.problem);
    this.inferenceSeconds += reply.seconds;
    return reply.outputs;
  }

  #start(): Worker {
    // The caller's flags, such as --input-type, can stop a worker from starting.
    return new Worker(packageFile("dist/runtime/worker.js"), { execArgv: [], workerData: this.#settings });
  }
}

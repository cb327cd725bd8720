import { channel } from "node:diagnostics_channel";
import { availableParallelism } from "node:os";
import { EngineError, ModelError } from "../base/errors.ts";
import { maxBy } from "../base/stats.ts";
import type { Request, SessionSettings } from "./messages.ts";
import type { Model, Tensor } from "./model.ts";
import { Thread } from "./thread.ts";

/** Each worker holds its own copy of the models, so more than four cost more memory than it saves time. */
export const DEFAULT_WORKERS = Math.min(4, availableParallelism());
/** So many runs are handed to a thread at once, so that it stays busy while the main thread is. */
const MAX_BACKLOG = 12;

/** One run of a model, and its time inside ONNX Runtime. Profilers can subscribe to `inferences`. */
export interface Inference {
  path: string;
  seconds: number;
}

export const inferences = channel("inkgraph:inference");

interface Task {
  request: Request;
  signal?: AbortSignal;
  resolve(outputs: Record<string, Tensor>): void;
  reject(error: unknown): void;
}

/** Runs ONNX models on long-lived threads, started as they are needed. Idle ones let the process exit. */
export class WorkerPool {
  readonly #queue: Task[] = [];
  #threads: Thread[] = [];
  readonly #running = new Set<Promise<void>>();
  #closed = false;
  #limit: number;
  readonly #settings: SessionSettings;

  constructor(
    readonly size: number = DEFAULT_WORKERS,
    { provider = "cpu", threads = 1 }: Partial<SessionSettings> = {},
  ) {
    this.#limit = size;
    this.#settings = { provider, threads };
  }

  /** Once `signal` aborts, the model's runs that no thread has been handed yet are dropped. */
  model(path: string, signal?: AbortSignal): Model {
    return { run: (inputs) => this.#ask({ path, inputs }, signal) };
  }

  /** Has a thread load these models while the caller does something else. */
  preload(paths: string[]): void {
    // Meanwhile runs wait for it, since a second thread would only load the same models again.
    this.#limit = 1;
    this.#ask({ preload: paths })
      .catch(() => undefined)
      .then(() => {
        this.#limit = this.size;
        this.#dispatch();
      });
  }

  #ask(request: Request, signal?: AbortSignal): Promise<Record<string, Tensor>> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw new EngineError("The engine is closed");
      this.#queue.push({ request, signal, resolve, reject });
      this.#dispatch();
    });
  }

  /** Lets started runs finish, since ending a thread inside ONNX Runtime aborts the process. */
  async close(): Promise<void> {
    this.#closed = true;
    for (const task of this.#queue.splice(0)) task.reject(new EngineError("The engine is closed"));
    await Promise.all(this.#running);
    await Promise.all(this.#threads.splice(0).map((thread) => thread.end()));
  }

  #dispatch(): void {
    while (this.#running.size < this.#limit * MAX_BACKLOG) {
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
    const reply = await this.#leastBusy().ask(request);
    if ("problem" in reply) throw new ModelError(reply.problem);
    if ("path" in request) inferences.publish({ path: request.path, seconds: reply.seconds } satisfies Inference);
    return reply.outputs;
  }

  #leastBusy(): Thread {
    this.#threads = this.#threads.filter(({ hasDied }) => !hasDied);
    const thread = maxBy(this.#threads, ({ backlog }) => -backlog);
    if (thread && (thread.backlog === 0 || this.#threads.length >= this.#limit)) return thread;
    const fresh = new Thread(this.#settings);
    this.#threads.push(fresh);
    return fresh;
  }
}

import { Worker } from "node:worker_threads";
import { EngineError, messageOf } from "../base/errors.ts";
import { packageFile } from "../base/package-files.ts";
import type { Reply, Request, SessionSettings } from "./messages.ts";

/** One inference thread. It answers in the order that it was asked, and lets the process exit while it is idle. */
export class Thread {
  readonly #worker: Worker;
  readonly #waiting: { resolve(reply: Reply): void; reject(error: unknown): void }[] = [];
  hasDied = false;

  constructor(settings: SessionSettings) {
    // The caller's flags, such as --input-type, can stop a worker from starting.
    this.#worker = new Worker(packageFile("dist/runtime/worker.js"), { execArgv: [], workerData: settings });
    this.#worker.on("message", (reply: Reply) => {
      this.#waiting.shift()?.resolve(reply);
      if (this.backlog === 0) this.#worker.unref();
    });
    this.#worker.on("error", (error) => {
      this.hasDied = true;
      for (const { reject } of this.#waiting.splice(0)) reject(new EngineError(messageOf(error), { cause: error }));
    });
  }

  /** How many requests it has yet to answer. */
  get backlog(): number {
    return this.#waiting.length;
  }

  ask(request: Request): Promise<Reply> {
    return new Promise((resolve, reject) => {
      this.#worker.postMessage(request);
      this.#worker.ref();
      this.#waiting.push({ resolve, reject });
    });
  }

  async end(): Promise<void> {
    await this.#worker.terminate();
  }
}

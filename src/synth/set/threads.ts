import { Worker } from "node:worker_threads";
import { InputError, type InputErrorCode } from "../../base/errors.ts";
import { packageFile } from "../../base/package-files.ts";
import type { SampleRecord } from "./record.ts";
import type { Job, Run } from "./samples.ts";

export type Reply = { records: SampleRecord[] } | { message: string; code?: InputErrorCode };

/** Batches are handed out this far ahead for each thread, so that one slow batch does not idle the others. */
const BATCHES_AHEAD = 3;
/** Left to itself, a thread's heap grows far beyond what it needs before it is collected. */
const HEAP = { maxYoungGenerationSizeMb: 24, maxOldGenerationSizeMb: 1024 };

class Thread {
  readonly #worker: Worker;
  readonly #waiting: ((reply: Reply) => void)[] = [];
  readonly #exited: Promise<void>;
  #failure?: Reply;

  constructor(run: Run) {
    const options = { workerData: run, execArgv: [], resourceLimits: HEAP };
    this.#worker = new Worker(packageFile("dist/synth/set/worker.js"), options);
    this.#worker.on("message", (reply: Reply) => this.#waiting.shift()?.(reply));
    this.#worker.on("error", ({ message }: Error) => {
      this.#failure = { message };
      for (const settle of this.#waiting.splice(0)) settle(this.#failure);
    });
    this.#exited = new Promise((resolve) => this.#worker.once("exit", () => resolve()));
  }

  async make(batch: Job[]): Promise<Reply> {
    this.#worker.postMessage(batch);
    return this.#failure ?? new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** Lets the batches in hand finish, since ending a thread inside ONNX Runtime aborts the process. */
  close(): Promise<void> {
    this.#worker.postMessage("close");
    return this.#exited;
  }
}

/** Makes samples on several threads, and gives their records in order. Only a few batches are ever in hand. */
export async function* makeInOrder(run: Run, batches: Iterable<Job[]>): AsyncGenerator<SampleRecord> {
  const { workers } = run.settings;
  const threads: Thread[] = [];
  const pending: Promise<Reply>[] = [];
  let turn = 0;
  try {
    for (const batch of batches) {
      threads[turn] ??= new Thread(run);
      pending.push(threads[turn].make(batch));
      turn = (turn + 1) % workers;
      if (pending.length === workers * BATCHES_AHEAD) yield* recordsOf(await pending.splice(0, 1)[0]);
    }
    for (const reply of pending) yield* recordsOf(await reply);
  } finally {
    await Promise.all(threads.map((thread) => thread.close()));
  }
}

function recordsOf(reply: Reply): SampleRecord[] {
  if ("records" in reply) return reply.records;
  throw reply.code ? new InputError(reply.code, reply.message) : new Error(reply.message);
}

import { type ChildProcess, fork } from "node:child_process";
import { InputError } from "../../base/errors.ts";
import type { InkgraphOptions } from "../../engine/inkgraph.ts";
import type { Failure, Order, Report, TaskContext } from "./protocol.ts";

/** How long a cancelled task has to stop by itself. */
const CANCEL_GRACE_MS = 3000;

/** The process that had a task died, or made no progress and was killed. */
export class RunnerLost extends Error {
  override readonly name = "RunnerLost";
}

/** The task stopped at a break, to let other work have its runner. Run again, it goes on from there. */
export class GaveWay extends Error {
  override readonly name = "GaveWay";
}

/** How a task is followed from outside its runner. */
export interface Supervision extends Pick<TaskContext, "signal" | "onProgress"> {
  /** Asked at each break: whether other work is waiting. It must not reject. */
  isWanted(): Promise<boolean>;
}

export interface RunnerSettings {
  /** The module that the process runs. */
  entry: string;
  engine: Pick<InkgraphOptions, "workers" | "ocrModels" | "vision">;
  /** How long a task may go without progress. */
  stallSeconds: number;
}

/** A child process that does one task at a time, so that no file can crash, hang or slow the server itself. */
export class Runner {
  readonly #child: ChildProcess;
  #isAlive = true;

  constructor(private readonly settings: RunnerSettings) {
    this.#child = fork(settings.entry, [JSON.stringify(settings.engine)], {
      serialization: "advanced",
      execArgv: [],
      // Decoders print what they make of a damaged file, and the logs must hold nothing of a page.
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      // With glibc's default of an arena for each thread, freed pixels are never given back.
      env: { MALLOC_ARENA_MAX: "2", ...process.env },
    });
    for (const event of ["exit", "error"]) this.#child.on(event, () => this.kill());
  }

  get isAlive(): boolean {
    return this.#isAlive;
  }

  run(task: string, input: unknown, { signal, onProgress, isWanted }: Supervision): Promise<unknown> {
    const child = this.#child;
    const { stallSeconds } = this.settings;
    const send = (order: Order) => child.send(order);
    const finished = new AbortController();
    let timer: NodeJS.Timeout;
    let killer: NodeJS.Timeout;
    let isGivingWay = false;
    return new Promise((resolve, reject) => {
      timer = setTimeout(() => {
        this.kill();
        reject(new RunnerLost(`it made no progress for ${stallSeconds} s`));
      }, 1000 * stallSeconds);
      const onExit = (code: unknown, cause: unknown) => reject(new RunnerLost(`its worker crashed (${cause ?? code})`));
      const onBreak = async () => {
        isGivingWay = await isWanted();
        if (!finished.signal.aborted) send(isGivingWay ? { cancel: true } : { goOn: true });
      };
      const onFailure = (failure: Failure) => {
        if (signal.aborted) reject(signal.reason);
        else reject(isGivingWay ? new GaveWay("other work is waiting") : toError(failure));
      };
      const onReport = (report: Report) => {
        if ("output" in report) return resolve(report.output);
        if ("failure" in report) return onFailure(report.failure);
        if ("atBreak" in report) return onBreak();
        timer.refresh();
        onProgress(report.done);
      };
      child.on("message", onReport).on("exit", onExit).on("error", onExit);
      finished.signal.onabort = () => child.off("message", onReport).off("exit", onExit).off("error", onExit);
      const onAbort = () => {
        send({ cancel: true });
        killer = setTimeout(() => this.kill(), CANCEL_GRACE_MS);
      };
      signal.addEventListener("abort", onAbort, { signal: finished.signal });
      send({ task, input });
    }).finally(() => {
      clearTimeout(timer);
      clearTimeout(killer);
      finished.abort();
    });
  }

  kill(): void {
    this.#isAlive = false;
    this.#child.kill("SIGKILL");
  }
}

function toError({ message, inputCode, systemCode }: Failure): Error {
  return inputCode ? new InputError(inputCode, message) : Object.assign(new Error(message), { code: systemCode });
}

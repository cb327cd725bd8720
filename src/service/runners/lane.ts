import type { TaskContext } from "./protocol.ts";
import { Runner, type RunnerSettings } from "./runner.ts";
import type { TaskInput, TaskName, TaskOutput } from "./tasks.ts";

/** A few runners with a line of tasks before them. Runners start when they are needed, and a dead one is replaced. */
export class Lane {
  #runners: Runner[] = [];
  readonly #busy = new Set<Runner>();
  readonly #waiting = new Set<(runner: Runner) => void>();
  #isClosed = false;

  constructor(
    readonly size: number,
    private readonly settings: RunnerSettings,
  ) {}

  /** The tasks that are running or waiting. */
  get load(): number {
    return this.#busy.size + this.#waiting.size;
  }

  async run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    context: Partial<TaskContext> = {},
  ): Promise<TaskOutput<Name>> {
    const signal = context.signal ?? new AbortController().signal;
    const runner = await this.#turn(signal);
    try {
      signal.throwIfAborted();
      return (await runner.run(task, input, {
        signal,
        onProgress: context.onProgress ?? (() => {}),
      })) as TaskOutput<Name>;
    } finally {
      this.#busy.delete(runner);
      this.#dispatch();
    }
  }

  /** Kills the runners. Tasks that have not ended by then are to be aborted by their owners first. */
  close(): void {
    this.#isClosed = true;
    for (const runner of this.#runners) runner.kill();
  }

  #turn(signal: AbortSignal): Promise<Runner> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const leave = () => {
        this.#waiting.delete(start);
        reject(signal.reason);
      };
      const start = (runner: Runner) => {
        signal.removeEventListener("abort", leave);
        resolve(runner);
      };
      signal.addEventListener("abort", leave, { once: true });
      this.#waiting.add(start);
      this.#dispatch();
    });
  }

  #dispatch(): void {
    for (const start of this.#waiting) {
      if (this.#busy.size >= this.size || this.#isClosed) return;
      this.#runners = this.#runners.filter(({ isAlive }) => isAlive);
      const runner = this.#runners.find((idle) => !this.#busy.has(idle)) ?? new Runner(this.settings);
      if (!this.#runners.includes(runner)) this.#runners.push(runner);
      this.#busy.add(runner);
      this.#waiting.delete(start);
      start(runner);
    }
  }
}

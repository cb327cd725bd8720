import { Runner, type RunnerSettings, type Supervision } from "./runner.ts";
import type { TaskInput, TaskName, TaskOutput } from "./tasks.ts";
import { type Claim, Turns } from "./turns.ts";

interface Waiter extends Claim {
  start(runner: Runner): void;
}

/** A few runners, at which waiting tasks take turns. Runners start when they are needed, and a dead one is replaced. */
export class Lane {
  #runners: Runner[] = [];
  readonly #busy = new Map<Runner, Claim>();
  readonly #waiting = new Set<Waiter>();
  readonly #turns = new Turns();
  #isClosed = false;

  constructor(
    readonly size: number,
    private readonly settings: RunnerSettings,
  ) {}

  /** The tasks that are running or waiting. */
  get load(): number {
    return this.#busy.size + this.#waiting.size;
  }

  hasWorkOf(owner: string): boolean {
    return [...this.#busy.values(), ...this.#waiting].some((claim) => claim.owner === owner);
  }

  /** Gives a task one turn. Rejects with `GaveWay` if it reaches a break while other work is waiting. */
  async run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    claim: Claim,
    { signal, onProgress = () => {}, isWanted }: Pick<Supervision, "signal"> & Partial<Supervision>,
  ): Promise<TaskOutput<Name>> {
    const runner = await this.#turn(claim, signal);
    try {
      signal.throwIfAborted();
      return (await runner.run(task, input, {
        signal,
        onProgress,
        isWanted: async () => this.#waiting.size > 0 || (isWanted?.() ?? false),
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

  #turn({ owner, job }: Claim, signal: AbortSignal): Promise<Runner> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const leave = () => {
        this.#waiting.delete(waiter);
        reject(signal.reason);
      };
      const start = (runner: Runner) => {
        signal.removeEventListener("abort", leave);
        resolve(runner);
      };
      const waiter = { owner, job, start };
      signal.addEventListener("abort", leave, { once: true });
      this.#waiting.add(waiter);
      this.#dispatch();
    });
  }

  #dispatch(): void {
    while (this.#busy.size < this.size && !this.#isClosed) {
      const waiter = this.#turns.next(this.#waiting);
      if (!waiter) return;
      this.#runners = this.#runners.filter(({ isAlive }) => isAlive);
      const runner = this.#runners.find((idle) => !this.#busy.has(idle)) ?? new Runner(this.settings);
      if (!this.#runners.includes(runner)) this.#runners.push(runner);
      this.#busy.set(runner, waiter);
      this.#waiting.delete(waiter);
      waiter.start(runner);
    }
  }
}

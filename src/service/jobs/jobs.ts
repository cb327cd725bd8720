import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { messageOf } from "../../base/errors.ts";
import { clamp } from "../../base/stats.ts";
import type { Lane } from "../runners/lane.ts";
import type { DataFolder } from "./data-folder.ts";
import { Ledger } from "./ledger.ts";
import type { Queue, QueueEvents } from "./queue.ts";
import type { JobOrder, JobRecord } from "./schema.ts";
import { JobStore, type Upload } from "./store.ts";
import { sweep } from "./sweep.ts";
import { parseTicket } from "./ticket.ts";
import { type Workplace, workOn } from "./work.ts";

export interface JobSettings {
  /** Without one, the queue is a SQLite file in the data folder. */
  redisUrl?: string;
  retentionHours: number;
}

const MAX_SWEEP_INTERVAL_MS = 600_000;
const REFILL_INTERVAL_MS = 3000;
/** A lost queue fails many times a second; once in this time is enough to log. */
const ERROR_LOG_INTERVAL_MS = 10_000;

/** Jobs: the store that holds them, and the queue that deals their files out. */
export class Jobs {
  readonly #stopping = new AbortController();
  readonly #ledger: Ledger;
  #upkeep: Promise<void>[] = [];

  private constructor(
    readonly store: JobStore,
    readonly queue: Queue,
    private readonly log: Logger,
  ) {
    this.#ledger = new Ledger(store, queue);
  }

  static async open(data: DataFolder, { redisUrl, retentionHours }: JobSettings, log: Logger): Promise<Jobs> {
    await data.prepare();
    let lastLogged = 0;
    const events: QueueEvents = {
      onError(error) {
        if (Date.now() - lastLogged < ERROR_LOG_INTERVAL_MS) return;
        lastLogged = Date.now();
        log.error({ error: messageOf(error) }, "queue failed");
      },
      onWarning: (message) => log.warn(message),
    };
    const queue = redisUrl
      ? await (await import("./redis-queue.ts")).RedisQueue.open(redisUrl, events)
      : new (await import("./sqlite-queue.ts")).SqliteQueue(join(data.path, "queue.sqlite"), events);
    return new Jobs(new JobStore(data, retentionHours * 3_600_000), queue, log);
  }

  /** Once this resolves, the job outlives any crash. If it rejects, there is no job. */
  async submit(settings: JobOrder, uploads: Upload[]): Promise<JobRecord> {
    const job = await this.store.create(settings, uploads);
    try {
      await this.queue.add(this.#ticketsOf(job));
      this.#ledger.expect(this.#ticketsOf(job));
      return job;
    } catch (error) {
      await this.store.remove(job.id);
      throw error;
    }
  }

  /** Whether any file of this owner's is waiting or being read. */
  async hasWorkOf(owner: string): Promise<boolean> {
    return (await this.queue.tickets("all")).some((ticket) => parseTicket(ticket).owner === owner);
  }

  /** Cancels a job if it is unfinished, and deletes its files. */
  async remove(job: JobRecord): Promise<void> {
    await this.store.remove(job.id);
    // A ticket that stays behind is harmless: its worker finds no job.
    await this.queue.remove(this.#ticketsOf(job)).catch(() => {});
  }

  /** Works through the queue on a lane's runners. */
  startWorking(lane: Lane, onFinished: Workplace["onFinished"] = () => {}): void {
    const workplace = {
      store: this.store,
      queue: this.queue,
      lane,
      log: this.log,
      stopping: this.#stopping.signal,
      onFinished,
    };
    this.queue.consume(lane.size, (ticket) => workOn(ticket, workplace));
  }

  /** Sweeps the folder and refills the queue, now and from time to time. */
  startSweeping(): void {
    const interval = clamp(this.store.retentionMs / 2, 1000, MAX_SWEEP_INTERVAL_MS);
    const sweepOnce = async () => {
      this.#ledger.expect(await sweep(this.store, this.log, this.#stopping.signal));
      await this.#ledger.refill();
    };
    this.#upkeep = [
      this.#repeat(sweepOnce, interval, "sweep failed"),
      this.#repeat(() => this.#ledger.refill(), REFILL_INTERVAL_MS, "refill failed"),
    ];
  }

  /** Puts the files in hand back into the queue, with their finished pages kept. */
  async close(): Promise<void> {
    this.#stopping.abort();
    await Promise.all(this.#upkeep);
    await this.queue.close();
  }

  #ticketsOf(job: JobRecord): string[] {
    return this.store.filesOf(job).map(({ ticket }) => ticket);
  }

  async #repeat(chore: () => Promise<void>, interval: number, complaint: string): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      await chore().catch((error) => this.log.error({ error: messageOf(error) }, complaint));
      await sleep(interval, null, { signal }).catch(() => {});
    }
  }
}

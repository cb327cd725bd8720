import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue as BullQueue, Worker } from "bullmq";
import { Redis } from "ioredis";
import { messageOf } from "../../base/errors.ts";
import { LEASE_MS, type Queue, type QueueEvents, QueueUnavailable, RETRY_MS } from "./queue.ts";

const NAME = "inkgraph";
const TIMEOUT_MS = 3000;
/** Tries are counted and bounded in the job folder, so BullMQ must never give up by itself. */
const ENDLESS = 1_000_000_000;

/** A queue on BullMQ, for several machines. */
export class RedisQueue implements Queue {
  readonly #redis: Redis;
  readonly #queue: BullQueue;
  #worker?: Worker;

  private constructor(
    private readonly url: string,
    private readonly events: QueueEvents,
  ) {
    // A request should hear at once that Redis is away, and not wait for its return.
    this.#redis = new Redis(url, { enableOfflineQueue: false, commandTimeout: TIMEOUT_MS });
    this.#redis.on("error", events.onError);
    this.#queue = new BullQueue(NAME, { connection: this.#redis });
    this.#queue.on("error", () => {});
  }

  static async open(url: string, events: QueueEvents): Promise<RedisQueue> {
    const queue = new RedisQueue(url, events);
    try {
      await once(queue.#redis, "ready", { signal: AbortSignal.timeout(TIMEOUT_MS) });
    } catch (error) {
      queue.#redis.disconnect();
      throw unavailable(error);
    }
    queue.#redis.on("ready", events.onReconnect);
    return queue;
  }

  async add(tickets: string[]): Promise<void> {
    const opts = { attempts: ENDLESS, backoff: RETRY_MS, removeOnComplete: true, removeOnFail: true };
    await this.#ask(() =>
      this.#queue.addBulk(tickets.map((jobId) => ({ name: "file", data: {}, opts: { ...opts, jobId } }))),
    );
  }

  async remove(tickets: string[]): Promise<void> {
    await this.#ask(() => Promise.all(tickets.map((ticket) => this.#queue.remove(ticket))));
  }

  size(): Promise<number> {
    return this.#ask(() => this.#queue.getJobCountByTypes("waiting", "active", "delayed"));
  }

  checkReachable(): void {
    if (this.#redis.status !== "ready") throw unavailable("the connection is lost");
  }

  consume(concurrency: number, work: (ticket: string) => Promise<void>): void {
    this.#worker = new Worker(NAME, (job) => work(job.id ?? ""), {
      connection: { url: this.url },
      concurrency,
      lockDuration: LEASE_MS,
      stalledInterval: LEASE_MS / 3,
      maxStalledCount: ENDLESS,
    });
    this.#worker.on("error", this.events.onError);
  }

  async close(): Promise<void> {
    // Without Redis there is nobody to hand tickets back to; their leases run out instead.
    await Promise.race([
      this.#worker?.close(this.#redis.status !== "ready"),
      sleep(3 * TIMEOUT_MS, null, { ref: false }),
    ]);
    this.#redis.disconnect();
  }

  async #ask<T>(command: () => Promise<T>): Promise<T> {
    this.checkReachable();
    try {
      return await command();
    } catch (error) {
      throw unavailable(error);
    }
  }
}

function unavailable(cause: unknown): QueueUnavailable {
  return new QueueUnavailable(`Redis cannot be reached (${messageOf(cause)})`, { cause });
}

import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue as BullQueue, type Job, WaitingError, Worker } from "bullmq";
import { Redis } from "ioredis";
import { messageOf } from "../../base/errors.ts";
import { Turns } from "../runners/turns.ts";
import { LEASE_MS, type Queue, type QueueEvents, QueueUnavailable, RETRY_MS, type Work } from "./queue.ts";
import { parseTicket } from "./ticket.ts";

const NAME = "inkgraph";
const TIMEOUT_MS = 3000;
/** Tries are counted and bounded in the job folder, so BullMQ must never give up by itself. */
const ENDLESS = 1_000_000_000;

/** A queue on BullMQ, for several machines. */
export class RedisQueue implements Queue {
  readonly #redis: Redis;
  readonly #queue: BullQueue;
  readonly #turns = new Turns();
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
    const policy = /^maxmemory_policy:(\S+)/m.exec(await queue.#redis.info("memory").catch(() => ""))?.[1];
    if (policy !== undefined && policy !== "noeviction")
      events.onWarning(
        `Redis may evict tickets, which delays their jobs; set its maxmemory-policy to noeviction, not ${policy}`,
      );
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

  tickets(which: "waiting" | "all"): Promise<string[]> {
    return this.#ask(() =>
      this.#queue.getRanges(which === "all" ? ["wait", "active", "delayed"] : ["wait"], 0, -1, true),
    );
  }

  checkReachable(): void {
    if (this.#redis.status !== "ready") throw unavailable("the connection is lost");
  }

  consume(concurrency: number, work: Work): void {
    this.#worker = new Worker(NAME, (job, token) => this.#takeTurn(job, token, work), {
      connection: { url: this.url },
      concurrency,
      lockDuration: LEASE_MS,
      stalledInterval: LEASE_MS / 3,
      maxStalledCount: ENDLESS,
      // A ticket whose own options were evicted must leave nothing behind either.
      removeOnComplete: { count: 0 },
      removeOnFail: { count: 0 },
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

  async #takeTurn(job: Job, token: string | undefined, work: Work): Promise<void> {
    try {
      if ((await work(job.id ?? "")) === "done") return;
      await job.moveToWait(token);
      throw new WaitingError();
    } finally {
      await this.#bringNextForward().catch(this.events.onError);
    }
  }

  /** BullMQ's worker takes the front ticket as soon as it is free, so the one whose turn it is goes there. */
  async #bringNextForward(): Promise<void> {
    const next = this.#turns.next((await this.tickets("waiting")).map(parseTicket));
    if (next) await (await this.#queue.getJob(next.ticket))?.changePriority({ lifo: true });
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

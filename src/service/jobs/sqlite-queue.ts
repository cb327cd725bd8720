import { setTimeout as sleep } from "node:timers/promises";
import { Turns } from "../runners/turns.ts";
import { LEASE_MS, type Queue, type QueueEvents, RETRY_MS, type Work } from "./queue.ts";
import { QueueFile } from "./queue-file.ts";
import { parseTicket } from "./ticket.ts";

const POLL_MS = 100;

/** A queue in one file. A ticket is hidden while its worker keeps renewing a lease on it. */
export class SqliteQueue implements Queue {
  readonly #file: QueueFile;
  readonly #turns = new Turns();
  /** The tickets in this process's hands. A file that was made anew has forgotten their leases. */
  readonly #inHand = new Set<string>();
  #consumers: Promise<void>[] = [];
  #isClosed = false;

  constructor(
    path: string,
    private readonly events: QueueEvents,
  ) {
    this.#file = new QueueFile(path, events);
  }

  async add(tickets: string[]): Promise<void> {
    this.#file.change("add", { tickets: JSON.stringify(tickets) });
  }

  async remove(tickets: string[]): Promise<void> {
    this.#file.change("remove", { tickets: JSON.stringify(tickets) });
  }

  async size(): Promise<number> {
    return this.#file.ask("size");
  }

  async tickets(which: "waiting" | "all"): Promise<string[]> {
    return which === "all" ? this.#dueBy(Number.MAX_SAFE_INTEGER) : this.#waiting();
  }

  checkReachable(): void {}

  consume(concurrency: number, work: Work): void {
    this.#consumers = Array.from({ length: concurrency }, async () => {
      while (!this.#isClosed) {
        await this.#takeTurn(work).catch((error) => {
          this.events.onError(error);
          return sleep(RETRY_MS);
        });
      }
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(this.#consumers);
    this.#file.close();
  }

  #dueBy(now: number): string[] {
    return JSON.parse(this.#file.ask("due", { now }));
  }

  #waiting(): string[] {
    return this.#dueBy(Date.now()).filter((ticket) => !this.#inHand.has(ticket));
  }

  async #takeTurn(work: Work): Promise<void> {
    const ticket = this.#turns.next(this.#waiting().map(parseTicket))?.ticket;
    let was = Date.now() + LEASE_MS;
    // Each change takes effect only if no other process has taken the ticket since it was last seen.
    if (!ticket || this.#file.change("take", { ticket, now: Date.now(), until: was }) === 0) return sleep(POLL_MS);
    const hideFor = (ms: number): void => {
      const until = Date.now() + ms;
      if (this.#file.change("hide", { ticket, was, until }) > 0) was = until;
    };
    const renewal = setInterval(() => {
      try {
        hideFor(LEASE_MS);
      } catch (error) {
        this.events.onError(error);
      }
    }, LEASE_MS / 4);
    this.#inHand.add(ticket);
    const outcome = await work(ticket).catch(() => "failed");
    this.#inHand.delete(ticket);
    clearInterval(renewal);
    if (outcome === "done") await this.remove([ticket]);
    else hideFor(outcome === "later" ? 0 : RETRY_MS);
  }
}

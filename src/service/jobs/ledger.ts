import type { Queue } from "./queue.ts";
import { hasEnded } from "./schema.ts";
import type { JobStore } from "./store.ts";
import { withoutOwner } from "./ticket.ts";

/** The tickets that the queue should hold, so that lost ones are noticed without a walk through the whole folder. */
export class Ledger {
  readonly #expected = new Set<string>();

  constructor(
    private readonly store: JobStore,
    private readonly queue: Queue,
  ) {}

  expect(tickets: string[]): void {
    for (const ticket of tickets) this.#expected.add(ticket);
  }

  /** Queues every unfinished file that the queue does not hold. */
  async refill(): Promise<void> {
    if (this.#expected.size === 0) return;
    const held = new Set(await this.queue.tickets("all"));
    const lost: string[] = [];
    for (const ticket of [...this.#expected].filter((one) => !held.has(one) && !held.has(withoutOwner(one)))) {
      // If the folder cannot be read, the worker will meet that too, and log it.
      if (await this.#isUnfinished(ticket).catch(() => true)) lost.push(ticket);
      else this.#expected.delete(ticket);
    }
    if (lost.length === 0) return;
    // What is left of a lost ticket would make the queue take the new one for a duplicate.
    await this.queue.remove(lost);
    await this.queue.add(lost);
  }

  async #isUnfinished(ticket: string): Promise<boolean> {
    const file = await this.store.fileFor(ticket);
    return file !== undefined && !hasEnded(await file.state());
  }
}

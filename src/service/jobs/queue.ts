/** A worker's turn at a ticket. `later` puts it back for another turn at once, and a rejection after a pause. */
export type Work = (ticket: string) => Promise<"done" | "later">;

/**
 * Hands tickets to workers, each at least once: a ticket whose worker dies or fails is handed out again. Each
 * process takes them by `Turns`, so all of them together share their workers among keys and jobs.
 */
export interface Queue {
  /** Adding a ticket that is already there changes nothing. */
  add(tickets: string[]): Promise<void>;
  remove(tickets: string[]): Promise<void>;
  /** The tickets that are waiting or being worked on. */
  size(): Promise<number>;
  /** Those that a worker could take now, the first first, or else all of them. */
  tickets(which: "waiting" | "all"): Promise<string[]>;
  /** Throws `QueueUnavailable` if the queue is known to be out of reach. It does not wait. */
  checkReachable(): void;
  /** Starts taking tickets. */
  consume(concurrency: number, work: Work): void;
  /** Stops taking tickets, and waits for `work` to settle on those that it has. */
  close(): Promise<void>;
}

export interface QueueEvents {
  onError(error: unknown): void;
  onWarning(message: string): void;
}

/** A worker that has not been heard of for this long has lost its ticket. */
export const LEASE_MS = 6000;
/** The pause before a ticket that failed is handed out again. */
export const RETRY_MS = 2000;

export class QueueUnavailable extends Error {
  override readonly name = "QueueUnavailable";
}

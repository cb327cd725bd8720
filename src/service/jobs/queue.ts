/** Hands tickets to workers, each at least once: a ticket whose worker dies or fails is handed out again. */
export interface Queue {
  /** Adding a ticket that is already there changes nothing. */
  add(tickets: string[]): Promise<void>;
  remove(tickets: string[]): Promise<void>;
  /** The tickets that are waiting or being worked on. */
  size(): Promise<number>;
  /** Throws `QueueUnavailable` if the queue is known to be out of reach. It does not wait. */
  checkReachable(): void;
  /** Starts taking tickets. One is done when `work` resolves, and goes back into the queue if it rejects. */
  consume(concurrency: number, work: (ticket: string) => Promise<void>): void;
  /** Stops taking tickets, and waits for `work` to settle on those that it has. */
  close(): Promise<void>;
}

export interface QueueEvents {
  onError(error: unknown): void;
  /** The queue is back after having been away, and may have forgotten tickets. */
  onReconnect(): void;
}

/** A worker that has not been heard of for this long has lost its ticket. */
export const LEASE_MS = 6000;
/** The pause before a ticket that failed is handed out again. */
export const RETRY_MS = 2000;

export class QueueUnavailable extends Error {
  override readonly name = "QueueUnavailable";
}

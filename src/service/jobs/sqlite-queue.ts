import { setTimeout as sleep } from "node:timers/promises";
import Database from "libsql";
import { LEASE_MS, type Queue, type QueueEvents, RETRY_MS } from "./queue.ts";

const POLL_MS = 100;

/** A queue in one file. A ticket is hidden while its worker keeps renewing a lease on it. */
export class SqliteQueue implements Queue {
  readonly #db: Database.Database;
  readonly #statements: Record<"add" | "remove" | "size" | "next" | "hide", Database.Statement>;
  #consumers: Promise<void>[] = [];
  #isClosed = false;

  constructor(
    path: string,
    private readonly events: QueueEvents,
  ) {
    this.#db = new Database(path);
    // The job folder can refill this queue, so its writes need not wait for the disk.
    this.#db.exec(`
      PRAGMA busy_timeout = 2000;
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = NORMAL;
      PRAGMA user_version = 1;
      CREATE TABLE IF NOT EXISTS tickets (ticket TEXT PRIMARY KEY, hidden_until INTEGER NOT NULL DEFAULT 0);
    `);
    this.#statements = {
      add: this.#db.prepare("INSERT OR IGNORE INTO tickets (ticket) SELECT value FROM json_each(?)"),
      remove: this.#db.prepare("DELETE FROM tickets WHERE ticket IN (SELECT value FROM json_each(?))"),
      size: this.#db.prepare("SELECT count(*) AS size FROM tickets"),
      next: this.#db.prepare(
        "SELECT ticket, hidden_until AS was FROM tickets WHERE hidden_until <= ? ORDER BY rowid LIMIT 1",
      ),
      hide: this.#db.prepare("UPDATE tickets SET hidden_until = :until WHERE ticket = :ticket AND hidden_until = :was"),
    };
  }

  async add(tickets: string[]): Promise<void> {
    this.#statements.add.run(JSON.stringify(tickets));
  }

  async remove(tickets: string[]): Promise<void> {
    this.#statements.remove.run(JSON.stringify(tickets));
  }

  async size(): Promise<number> {
    return (this.#statements.size.all() as { size: number }[])[0].size;
  }

  checkReachable(): void {}

  consume(concurrency: number, work: (ticket: string) => Promise<void>): void {
    this.#consumers = Array.from({ length: concurrency }, async () => {
      while (!this.#isClosed) {
        await this.#takeOne(work).catch((error) => {
          this.events.onError(error);
          return sleep(RETRY_MS);
        });
      }
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(this.#consumers);
    this.#db.close();
  }

  async #takeOne(work: (ticket: string) => Promise<void>): Promise<void> {
    const [lease] = this.#statements.next.all(Date.now()) as { ticket: string; was: number }[];
    // It takes effect only if no other process has taken the ticket since it was last seen.
    const hideFor = (ms: number): boolean => {
      const until = Date.now() + ms;
      const isOurs = this.#statements.hide.run({ ...lease, until }).changes > 0;
      if (isOurs) lease.was = until;
      return isOurs;
    };
    if (!lease || !hideFor(LEASE_MS)) return sleep(POLL_MS);
    const renewal = setInterval(() => {
      try {
        hideFor(LEASE_MS);
      } catch (error) {
        this.events.onError(error);
      }
    }, LEASE_MS / 4);
    const isDone = await work(lease.ticket).then(
      () => true,
      () => false,
    );
    clearInterval(renewal);
    if (isDone) await this.remove([lease.ticket]);
    else hideFor(RETRY_MS);
  }
}

import { rmSync } from "node:fs";
import Database from "libsql";
import { messageOf } from "../../base/errors.ts";
import { codeOf } from "./data-folder.ts";
import { type QueueEvents, QueueUnavailable } from "./queue.ts";

const STATEMENTS = {
  add: "INSERT OR IGNORE INTO tickets (ticket) SELECT value FROM json_each(:tickets)",
  remove: "DELETE FROM tickets WHERE ticket IN (SELECT value FROM json_each(:tickets))",
  size: "SELECT count(*) AS value FROM tickets",
  // As one text, which the driver hands over many times faster than it does rows.
  due: `SELECT json_group_array(ticket) AS value
        FROM (SELECT ticket FROM tickets WHERE hidden_until <= :now ORDER BY rowid)`,
  take: "UPDATE tickets SET hidden_until = :until WHERE ticket = :ticket AND hidden_until <= :now",
  hide: "UPDATE tickets SET hidden_until = :until WHERE ticket = :ticket AND hidden_until = :was",
};
type Name = keyof typeof STATEMENTS;
type Values = Record<string, string | number>;

/**
 * The SQLite queue's table. The job folder can fill it again, so a damaged file is simply replaced, and where none
 * can be written the table is kept in memory.
 */
export class QueueFile {
  #connection?: Connection;

  constructor(
    private readonly path: string,
    private readonly events: QueueEvents,
  ) {}

  /** The number of rows changed. */
  change(name: Name, values: Values): number {
    return this.#use(({ statements }) => statements[name].run(values).changes);
  }

  ask<T>(name: Name, values: Values = {}): T {
    return this.#use(({ statements }) => (statements[name].all(values) as { value: T }[])[0].value);
  }

  close(): void {
    this.#connection?.database.close();
    this.#connection = undefined;
  }

  #use<T>(work: (connection: Connection) => T): T {
    try {
      this.#connection ??= connect(this.path);
      return work(this.#connection);
    } catch (error) {
      if (codeOf(error)?.startsWith("SQLITE_BUSY"))
        throw new QueueUnavailable("another process holds the queue's file locked");
      this.close();
      this.#connection = this.#replace(messageOf(error));
      return work(this.#connection);
    }
  }

  #replace(cause: string): Connection {
    try {
      for (const ending of ["", "-wal", "-shm"]) rmSync(this.path + ending, { force: true });
      const connection = connect(this.path);
      this.events.onWarning(`the queue's file failed (${cause}), and has been made anew`);
      return connection;
    } catch (error) {
      this.events.onWarning(`the queue's file cannot be written (${messageOf(error)}), so the queue is kept in memory`);
      return connect(":memory:");
    }
  }
}

interface Connection {
  database: Database.Database;
  statements: Record<Name, Database.Statement>;
}

function connect(path: string): Connection {
  const database = new Database(path);
  try {
    // The job folder can refill this queue, so its writes need not wait for the disk.
    database.exec(`
      PRAGMA busy_timeout = 2000;
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = NORMAL;
      PRAGMA user_version = 1;
      CREATE TABLE IF NOT EXISTS tickets (ticket TEXT PRIMARY KEY, hidden_until INTEGER NOT NULL DEFAULT 0);
    `);
    // Some damage raises no error, and only loses rows.
    const [{ integrity_check: verdict }] = database.prepare("PRAGMA integrity_check(1)").all() as Values[];
    if (verdict !== "ok") throw new Error("it is damaged");
    const prepared = Object.entries(STATEMENTS).map(([name, sql]) => [name, database.prepare(sql)]);
    return { database, statements: Object.fromEntries(prepared) };
  } catch (error) {
    database.close();
    throw error;
  }
}

import { randomUUID } from "node:crypto";
import { mkdir, open, readdir, readFile, rename, rm, stat, statfs } from "node:fs/promises";
import { join, resolve } from "node:path";

/** With less room than this, a page's results may not fit. */
const MIN_FREE_BYTES = 5_000_000;

/** The service's `--data` folder. Things are put together in `scratch/`, and appear in `jobs/` whole, by a rename. */
export class DataFolder {
  readonly path: string;
  readonly jobs: string;
  readonly #scratch: string;

  constructor(path: string) {
    this.path = resolve(path);
    this.jobs = join(this.path, "jobs");
    this.#scratch = join(this.path, "scratch");
  }

  async prepare(): Promise<void> {
    for (const folder of [this.jobs, this.#scratch]) await mkdir(folder, { recursive: true, mode: 0o700 });
  }

  /** Lends `work` an empty folder, and removes whatever is left of it afterwards. */
  async withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
    const folder = join(this.#scratch, randomUUID());
    await mkdir(folder, { recursive: true });
    try {
      return await work(folder);
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  /** Takes a folder out of sight at once, and then deletes it. It needs no free space. */
  async discard(folder: string): Promise<void> {
    const hidden = join(this.#scratch, randomUUID());
    await unlessMissing(rename(folder, hidden));
    await rm(hidden, { recursive: true, force: true, maxRetries: 3 });
  }

  /** Removes what killed processes left behind. Others may share the folder, so only what is old goes. */
  async clearScratch(olderThan: number): Promise<void> {
    for (const name of await readdir(this.#scratch)) {
      const folder = join(this.#scratch, name);
      const status = await unlessMissing(stat(folder));
      if (status && status.mtimeMs < olderThan) await rm(folder, { recursive: true, force: true });
    }
  }

  async isFull(): Promise<boolean> {
    const { bavail, bsize } = await statfs(this.path);
    return bavail * bsize < MIN_FREE_BYTES;
  }
}

/** Moves a finished folder into place, so that it is there after a power cut too. It never replaces another. */
export async function publish(folder: string, destination: string): Promise<void> {
  await flush(folder);
  await rename(folder, destination);
  await flush(join(destination, ".."));
}

async function flush(folder: string): Promise<void> {
  // Windows cannot open a folder, and does not need this.
  if (process.platform === "win32") return;
  const handle = await open(folder, "r");
  await handle.sync().finally(() => handle.close());
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export const isDiskFull = (error: unknown): boolean =>
  ["ENOSPC", "EDQUOT", "SQLITE_FULL"].includes(codeOf(error) ?? "");

export function unlessMissing<T>(attempt: Promise<T>): Promise<T | undefined> {
  return attempt.catch((error) => {
    if (codeOf(error) !== "ENOENT") throw error;
    return undefined;
  });
}

/** A JSON file's value, or undefined if there is no such file. */
export async function readJson(path: string): Promise<unknown> {
  const text = await unlessMissing(readFile(path, "utf8"));
  return text === undefined ? undefined : JSON.parse(text);
}

import { randomUUID } from "node:crypto";
import { open, readdir, readFile, rename, rm, stat, statfs } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import type { z } from "zod";
import { InputError } from "../../base/errors.ts";
import { makeFolder } from "../../base/write-files.ts";

const PRIVATE = 0o700;
/** With less room than this, a page's results may not fit. */
const MIN_FREE_BYTES = 5_000_000;
const MIN_FREE_INODES = 20;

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

  /** Makes the folders. Returns false if the disk is too full even for that. */
  async prepare(): Promise<boolean> {
    try {
      for (const folder of [this.jobs, this.#scratch]) await makeFolder(folder, PRIVATE);
      return true;
    } catch (error) {
      if (isDiskFull(error)) return false;
      throw error;
    }
  }

  /** Lends `work` an empty folder, and removes whatever is left of it afterwards. */
  async withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
    const folder = join(this.#scratch, randomUUID());
    await makeFolder(folder, PRIVATE);
    try {
      return await work(folder);
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  /** Takes a folder out of sight at once, and then deletes it. It needs no free space. */
  async discard(folder: string): Promise<void> {
    const hidden = join(this.#scratch, randomUUID());
    // Even a rename can need room.
    const doomed = await rename(folder, hidden).then(
      () => hidden,
      () => folder,
    );
    await rm(doomed, { recursive: true, force: true, maxRetries: 3 });
  }

  /** Removes what killed processes left behind. Others may share the folder, so only what is old goes. */
  async clearScratch(olderThan: number): Promise<void> {
    for (const name of (await unlessMissing(readdir(this.#scratch))) ?? []) {
      const folder = join(this.#scratch, name);
      const status = await unlessMissing(stat(folder));
      if (status && status.mtimeMs < olderThan) await rm(folder, { recursive: true, force: true });
    }
  }

  async isFull(): Promise<boolean> {
    if (!(await this.prepare())) return true;
    const { bavail, bsize, files, ffree } = await statfs(this.path);
    // A file system that does not count its inodes says that it has none.
    return bavail * bsize < MIN_FREE_BYTES || (files > 0 && ffree < MIN_FREE_INODES);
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

export const isDiskFull = (error: unknown): boolean => ["ENOSPC", "EDQUOT"].includes(codeOf(error) ?? "");

export function unlessMissing<T>(attempt: Promise<T>): Promise<T | undefined> {
  return attempt.catch((error) => {
    if (codeOf(error) !== "ENOENT") throw error;
    return undefined;
  });
}

/** A stored file is missing, cut off or not what it should be. */
export class Damaged extends InputError {
  constructor(path: string, options?: ErrorOptions) {
    super("unreadable", `the job's stored ${basename(path)} is damaged; delete the job, and send it again`, options);
  }
}

/** A JSON file's value, or undefined if there is no such file. */
export async function readJson<T>(path: string, schema: z.ZodType<T>): Promise<T | undefined> {
  const text = await unlessMissing(readFile(path, "utf8"));
  try {
    return text === undefined ? undefined : schema.parse(JSON.parse(text));
  } catch (cause) {
    throw new Damaged(path, { cause });
  }
}

/** The same for a file that must be there. */
export async function readStored<T>(path: string, schema: z.ZodType<T>): Promise<T> {
  const value = await readJson(path, schema);
  if (value === undefined) throw new Damaged(path);
  return value;
}

import { randomUUID } from "node:crypto";
import { mkdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { messageOf } from "./errors.ts";

export type FileContents = Iterable<[name: string, content: string | Uint8Array]>;

/**
 * Writes files so that a crash or a full disk leaves none of them half written: all go to hidden names
 * first, and are then renamed in order. Put last the file whose presence means that the set is whole.
 */
export async function writeFiles(folder: string, files: FileContents): Promise<void> {
  await makeFolder(folder);
  const staged = [...files].map(([name, content]) => ({ name, content, draft: join(folder, `.${randomUUID()}.tmp`) }));
  try {
    for (const { draft, content } of staged) await writeFile(draft, content, { flush: true });
    for (const { draft, name } of staged) await rename(draft, join(folder, name));
  } catch (error) {
    await Promise.all(staged.map(({ draft }) => rm(draft, { force: true })));
    throw error;
  }
}

/** Makes a folder with its parents. */
export async function makeFolder(folder: string, mode?: number): Promise<void> {
  try {
    await mkdir(folder, { recursive: true, mode });
  } catch (error) {
    // Node gives ENOENT for a full or read-only disk too, unless it is asked for one folder at a time.
    if ((error as NodeJS.ErrnoException).code !== "ENOENT" || dirname(folder) === folder) throw error;
    await makeFolder(dirname(folder), mode);
    await mkdir(folder, { mode });
  }
}

/** Makes a folder and tries it out, so that no work is done for results that could not be kept. */
export async function checkWritable(folder: string): Promise<void> {
  const probe = join(folder, `.${randomUUID()}.tmp`);
  try {
    await makeFolder(folder);
    await writeFile(probe, "probe").finally(() => rm(probe, { force: true }));
  } catch (error) {
    const cause = messageOf(error).replace(/, \w+ '.*/, "");
    throw new Error(`the folder ${folder} cannot be written to (${cause})`, { cause: error });
  }
}

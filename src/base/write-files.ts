import { randomUUID } from "node:crypto";
import { mkdir, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";

export type FileContents = Iterable<[name: string, content: string | Uint8Array]>;

/**
 * Writes files so that a crash or a full disk leaves none of them half written: all go to hidden names
 * first, and are then renamed in order. Put last the file whose presence means that the set is whole.
 */
export async function writeFiles(folder: string, files: FileContents): Promise<void> {
  await mkdir(folder, { recursive: true });
  const staged = [...files].map(([name, content]) => ({ name, content, draft: join(folder, `.${randomUUID()}.tmp`) }));
  try {
    for (const { draft, content } of staged) await writeFile(draft, content, { flush: true });
    for (const { draft, name } of staged) await rename(draft, join(folder, name));
  } catch (error) {
    await Promise.all(staged.map(({ draft }) => rm(draft, { force: true })));
    throw error;
  }
}

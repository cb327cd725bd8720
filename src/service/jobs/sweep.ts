import type { Logger } from "pino";
import { messageOf } from "../../base/errors.ts";
import type { Queue } from "./queue.ts";
import { hasEnded } from "./schema.ts";
import type { JobStore } from "./store.ts";

const SCRATCH_LIFE_MS = 6 * 3_600_000;

/** Removes the jobs whose time is up, and makes sure that every unfinished file is in the queue. */
export async function sweep(store: JobStore, queue: Queue, log: Logger, stopping: AbortSignal): Promise<void> {
  for (const id of await store.ids()) {
    if (stopping.aborted) return;
    // One damaged job must not keep the others from being looked after.
    await tend(id, store, queue).catch((error) => log.error({ job: id, error: messageOf(error) }, "job not swept"));
  }
  await store.data.clearScratch(Date.now() - SCRATCH_LIFE_MS);
}

async function tend(id: string, store: JobStore, queue: Queue): Promise<void> {
  const job = await store.find(id);
  if (!job) return;
  const { files, expiresAt } = await store.stateOf(job);
  if (expiresAt !== undefined && Date.parse(expiresAt) <= Date.now()) return store.remove(id);
  const unfinished = store.filesOf(job).filter((_, index) => !hasEnded(files[index]));
  if (unfinished.length > 0) await queue.add(unfinished.map(({ ticket }) => ticket));
}

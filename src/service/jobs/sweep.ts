import type { Logger } from "pino";
import { messageOf } from "../../base/errors.ts";
import type { JobFile } from "./job-file.ts";
import { hasEnded } from "./schema.ts";
import type { JobStore } from "./store.ts";

const SCRATCH_LIFE_MS = 6 * 3_600_000;

/** Removes the jobs whose time is up, and gives the tickets of all unfinished files, the oldest job's first. */
export async function sweep(store: JobStore, log: Logger, stopping: AbortSignal): Promise<string[]> {
  const unfinished: JobFile[] = [];
  for (const id of await store.ids()) {
    if (stopping.aborted) break;
    try {
      unfinished.push(...(await tend(id, store, log)));
    } catch (error) {
      // One job must not keep the others from being looked after.
      log.error({ job: id, error: messageOf(error) }, "job not swept");
    }
  }
  await store.data.clearScratch(Date.now() - SCRATCH_LIFE_MS);
  return unfinished.sort((a, b) => a.job.createdAt.localeCompare(b.job.createdAt)).map(({ ticket }) => ticket);
}

async function tend(id: string, store: JobStore, log: Logger): Promise<JobFile[]> {
  const job = await store.findWhole(id);
  if (!job) {
    if (await store.isStale(id)) await store.remove(id);
    else log.warn({ job: id }, "job has no readable record");
    return [];
  }
  const { files, expiresAt } = await store.stateOf(job);
  if (expiresAt !== undefined && Date.parse(expiresAt) <= Date.now()) await store.remove(id);
  return store.filesOf(job).filter((_, index) => !hasEnded(files[index]));
}

import type { JobState } from "../service/jobs/schema.ts";
import { ApiError, api, eventsOf } from "./api.ts";
import { pause, save } from "./dom.ts";
import { t } from "./language.ts";
import { forgetAll } from "./stored.ts";

const RECONNECT_MS = 1000;

export const jobAddress = (id: string): string => `v1/jobs/${encodeURIComponent(id)}`;

/** Gives the new job's id. Empty fields are left out. */
export async function submitJob(
  fields: Record<string, string | File>,
  files: File[],
  signal: AbortSignal,
): Promise<string> {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) if (value) body.set(name, value);
  for (const file of files) body.append("file", file);
  return (await (await api("v1/jobs", { body, signal })).json()).id;
}

/** Follows a job to its end, through restarts of the server and gaps in the network. */
export async function followJob(id: string, signal: AbortSignal, show: (text: string, share?: number) => void) {
  for (;;) {
    try {
      for await (const job of eventsOf<JobState>(await api(`${jobAddress(id)}/events`, { signal }))) {
        if (job.status === "done" || job.status === "failed") return job;
        const doing =
          job.status === "queued"
            ? t("Waiting for a free worker…")
            : t("Reading… {0}%", Math.round(100 * job.progress));
        show(job.stalled ? t("Held up: {0}.", job.stalled.detail) : doing, job.progress);
      }
    } catch (error) {
      if (signal.aborted || (error instanceof ApiError && !error.isPassing)) throw error;
      show(t("Waiting for the server…"));
    }
    await pause(RECONNECT_MS, signal);
  }
}

export const failuresOf = ({ files }: JobState): string[] =>
  files.flatMap(({ name, error }) => (error ? [`${name}: ${error.detail}.`] : []));

/** With its unsaved drafts. */
export async function deleteJob(id: string): Promise<void> {
  await api(jobAddress(id), { method: "DELETE" });
  forgetAll(jobAddress(id));
}

export async function download(address: string, name: string): Promise<void> {
  save(await (await api(address)).blob(), name);
}

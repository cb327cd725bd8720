import type { JobKind, JobState } from "../service/jobs/schema.ts";
import { ApiError, api } from "./api.ts";
import { button, make, reporting } from "./dom.ts";
import { deleteJob, jobAddress } from "./jobs.ts";
import { dateOf, t } from "./language.ts";

const PAGE_SIZE = 50;

/** Fills `list` with the caller's jobs of one kind, each of which can be opened, kept or deleted. */
export async function listRecent(list: HTMLElement, kind: JobKind, status: HTMLElement, open: (id: string) => void) {
  async function rowsFrom(before?: string, mayAskForKey = false): Promise<HTMLElement[]> {
    const query = new URLSearchParams({ limit: String(PAGE_SIZE), ...(before && { before }) });
    try {
      const page: { jobs: JobState[]; next: string | null } = await (
        await api(`v1/jobs?${query}`, { mayAskForKey })
      ).json();
      const rows = page.jobs.filter((job) => job.kind === kind).map((job) => rowOf(job, status, open));
      return page.next ? [...rows, moreRow(t("Older ones"), page.next)] : rows;
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      return [
        moreRow(
          error.code === "unauthorized" ? t("Enter your key to see them") : t("They could not be listed. Try again"),
          before,
        ),
      ];
    }
  }
  function moreRow(label: string, before?: string): HTMLElement {
    const row = make("li");
    row.append(button(label, async () => row.replaceWith(...(await rowsFrom(before, true)))));
    return row;
  }
  const rows = await rowsFrom();
  list.replaceChildren(...(rows.length > 0 ? rows : [make("li", { className: "hint" }, t("None yet."))]));
}

function rowOf(job: JobState, status: HTMLElement, open: (id: string) => void): HTMLElement {
  const { id, files, kept } = job;
  const name = files.length > 1 ? t("{0} and {1} more", files[0].name, files.length - 1) : files[0].name;
  const row = make("li", { className: "row" });
  const keep = reporting(status, async () => {
    const changed = await (await api(jobAddress(id), { method: "PATCH", json: { kept: !kept } })).json();
    row.replaceWith(rowOf(changed, status, open));
  });
  const remove = reporting(status, async () => {
    if (!confirm(t("Delete {0} and your corrections from the server?", name))) return;
    await deleteJob(id);
    row.remove();
  });
  row.append(
    button(name, () => open(id), "quiet name"),
    make("span", { className: "hint push" }, `${dateOf(job.createdAt)} · ${fateOf(job)}`),
    button(kept ? t("Let it expire") : t("Keep"), keep),
    button(t("Delete"), remove),
  );
  return row;
}

export function fateOf({ kept, expiresAt, status }: JobState): string {
  if (status === "failed") return t("could not be read");
  return kept ? t("kept") : expiresAt ? t("expires {0}", dateOf(expiresAt)) : t("being read");
}

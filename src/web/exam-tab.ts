import type { JobState } from "../service/jobs/schema.ts";
import { ApiError, api, eventsOf } from "./api.ts";
import { byId, latestOnly, make, onFiles, pause, reporting } from "./dom.ts";
import { ExamView } from "./exam-view.ts";

const RECONNECT_MS = 1000;

const nextJobSignal = latestOnly();
const nextFileSignal = latestOnly();

/** The job is named in the address, so that a reload or a bookmark comes back to it. */
function currentJob(): string | null {
  return new URLSearchParams(location.search).get("job");
}

const addressOf = (id: string): string => `v1/jobs/${encodeURIComponent(id)}`;

function setJob(id: string | null): void {
  history.replaceState(null, "", `${id ? `?job=${id}` : location.pathname}${location.hash}`);
}

function showOnly(part: "exam-drop" | "exam-working" | "exam-result"): void {
  for (const id of ["exam-drop", "exam-working", "exam-result"]) byId(id).hidden = id !== part;
}

export function setUpExamTab(): void {
  const status = byId("exam-status");
  const run = reporting(status, async (start: (signal: AbortSignal) => Promise<string>) => {
    const signal = nextJobSignal();
    showProgress(undefined, "Sending…");
    try {
      const id = await start(signal);
      setJob(id);
      await showJob(await waitFor(id, signal));
    } catch (error) {
      if (!signal.aborted) reset();
      throw error;
    }
  });

  onFiles(byId("exam"), (files) => run((signal) => submit(files, signal)));
  byId("exam-new").onclick = reset;
  byId("exam-cancel").onclick = byId("exam-delete").onclick = reporting(status, async () => {
    const id = currentJob();
    if (id && !byId("exam-result").hidden && !confirm("Delete these pages and your corrections from the server?"))
      return;
    reset();
    if (id) await api(addressOf(id), { method: "DELETE" });
  });
  const resumed = currentJob();
  if (resumed) run(async () => resumed);
}

function reset(): void {
  nextJobSignal();
  setJob(null);
  byId("exam-status").textContent = "";
  showOnly("exam-drop");
}

async function submit(files: File[], signal: AbortSignal): Promise<string> {
  const body = new FormData();
  body.set("kind", "exam");
  body.set("cleaned", "true");
  for (const file of files) body.append("file", file);
  return (await (await api("v1/jobs", { body, signal })).json()).id;
}

function showProgress(share: number | undefined, text: string): void {
  showOnly("exam-working");
  const bar = byId<HTMLProgressElement>("exam-progress");
  if (share === undefined) bar.removeAttribute("value");
  else bar.value = share;
  byId("exam-progress-text").textContent = text;
}

/** Follows a job to its end, through restarts of the server and gaps in the network. */
async function waitFor(id: string, signal: AbortSignal): Promise<JobState> {
  for (;;) {
    try {
      for await (const job of eventsOf<JobState>(await api(`${addressOf(id)}/events`, { signal }))) {
        if (job.status === "done" || job.status === "failed") return job;
        const doing =
          job.status === "queued" ? "Waiting for a free worker…" : `Reading… ${Math.round(100 * job.progress)}%`;
        showProgress(job.progress, job.stalled ? `Held up: ${job.stalled.detail}.` : doing);
      }
    } catch (error) {
      if (signal.aborted || (error instanceof ApiError && !["unreachable", "busy"].includes(error.code))) throw error;
      showProgress(undefined, "Waiting for the server…");
    }
    await pause(RECONNECT_MS, signal);
  }
}

async function showJob({ id, files, status }: JobState): Promise<void> {
  const failures = files.flatMap(({ name, error }) => (error ? [`${name}: ${error.detail}.`] : []));
  if (status === "failed") throw new Error(failures.join(" "));
  byId("exam-failures").replaceChildren(...failures.map((failure) => make("p", { className: "notice" }, failure)));
  const picker = byId<HTMLSelectElement>("exam-file");
  picker.replaceChildren(
    ...files.flatMap(({ name, error }, index) => (error ? [] : [make("option", { value: String(index) }, name)])),
  );
  const open = async () => {
    const file = `${addressOf(id)}/files/${picker.value}`;
    const result = await (await api(file, { signal: nextFileSignal() })).json();
    new ExamView(file, files[Number(picker.value)].name, result);
    showOnly("exam-result");
  };
  picker.onchange = reporting(byId("exam-status"), open);
  await open();
}

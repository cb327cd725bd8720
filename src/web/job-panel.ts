import type { JobKind, JobState } from "../service/jobs/schema.ts";
import { ApiError } from "./api.ts";
import { byId, latestOnly, reporting } from "./dom.ts";
import { deleteJob, failuresOf, followJob } from "./jobs.ts";
import { t } from "./language.ts";
import { listRecent } from "./recent.ts";
import { inAddress, setInAddress } from "./tabs.ts";

const SCREENS = ["start", "working", "result"] as const;

/** A tab that starts jobs, follows one and shows it. Its elements' ids start with the kind of its jobs. */
export class JobPanel {
  readonly status: HTMLElement;
  readonly #nextSignal = latestOnly();

  constructor(
    private readonly kind: JobKind,
    /** Names the open job in the address. */
    private readonly parameter: string,
    private readonly showJob: (job: JobState) => Promise<void>,
  ) {
    this.status = this.#part("status");
    this.#part("new").onclick = () => this.close();
    this.#part("retry").onclick = () => this.resume();
    this.#part("cancel").onclick = this.#part("delete").onclick = reporting(this.status, async () => {
      const id = inAddress(parameter);
      if (this.isShowing && !confirm(t("Delete these pages and your corrections from the server?"))) return;
      if (id) await deleteJob(id);
      this.close();
    });
    byId(kind).addEventListener("shown", () => this.#part("start").hidden || this.#listRecent());
  }

  get isShowing(): boolean {
    return !this.#part("result").hidden;
  }

  /** Opens the job that the address names, if any. */
  resume(): void {
    const id = inAddress(this.parameter);
    if (id) this.open(id);
  }

  open(id: string): Promise<void> {
    return this.run(async () => id);
  }

  /** `start` gives a job's id. */
  run(start: (signal: AbortSignal) => Promise<string>): Promise<void> {
    return reporting(this.status, async () => {
      const signal = this.#nextSignal();
      setInAddress(this.parameter, null);
      this.#showProgress(t("Sending…"));
      let mayPass = false;
      try {
        const id = await start(signal);
        setInAddress(this.parameter, id);
        const job = await followJob(id, signal, (text, share) => this.#showProgress(text, share));
        if (job.status === "failed") throw new Error(failuresOf(job).join(" "));
        mayPass = true;
        await this.showJob(job);
        if (!signal.aborted) this.#showOnly("result");
      } catch (error) {
        if (signal.aborted) return;
        // A job that is there stays in the address, so that one failed request does not lose it.
        const isThere = error instanceof ApiError ? error.code !== "not-found" : mayPass;
        if (!isThere) setInAddress(this.parameter, null);
        this.#showOnly("start");
        throw error;
      }
    })();
  }

  /** The job stays on the server, and among the recent ones. */
  close(): void {
    this.#nextSignal();
    setInAddress(this.parameter, null);
    this.status.textContent = "";
    this.#showOnly("start");
  }

  #showProgress(text: string, share?: number): void {
    this.#showOnly("working");
    const bar = this.#part("progress") as HTMLProgressElement;
    if (share === undefined) bar.removeAttribute("value");
    else bar.value = share;
    this.#part("progress-text").textContent = text;
  }

  #showOnly(screen: (typeof SCREENS)[number]): void {
    for (const one of SCREENS) this.#part(one).hidden = one !== screen;
    this.#part("retry").hidden = screen !== "start" || inAddress(this.parameter) === null;
    if (screen === "start") this.#listRecent();
  }

  #listRecent(): void {
    listRecent(this.#part("recent"), this.kind, this.status, (id) => this.open(id));
  }

  #part(name: string): HTMLElement {
    return byId(`${this.kind}-${name}`);
  }
}

import { setTimeout as sleep } from "node:timers/promises";
import { hasEnded, type JobState } from "../src/service/jobs/schema.ts";

const POLL_MS = 500;

/** A benchmark's caller of the service, with one key. */
export class Client {
  constructor(
    private readonly url: string,
    private readonly key: string,
  ) {}

  fetch(path: string, request?: RequestInit): Promise<Response> {
    return fetch(this.url + path, { ...request, headers: { "X-API-Key": this.key } });
  }

  async text(path: string, request?: RequestInit): Promise<string> {
    return (await this.fetch(path, request)).text();
  }

  /** Starts an exam job, and gives its path. */
  async submit(files: Uint8Array[]): Promise<string> {
    const body = new FormData();
    body.set("kind", "exam");
    for (const [index, file] of files.entries()) body.append("file", new Blob([Uint8Array.from(file)]), `${index}`);
    const response = await this.fetch("/v1/jobs", { method: "POST", body });
    if (response.status !== 202) throw new Error(`a job was refused: ${await response.text()}`);
    return response.headers.get("Location") ?? "";
  }

  async stateOf(job: string): Promise<JobState> {
    return JSON.parse(await this.text(job));
  }

  /** Waits until a job has come this far, or has ended. */
  async waitFor(job: string, progress: number, deadline: AbortSignal): Promise<JobState> {
    for (;;) {
      const state = await this.stateOf(job);
      if (hasEnded(state) || (progress < 1 && state.progress >= progress)) return state;
      await sleep(POLL_MS, null, { signal: deadline });
    }
  }
}

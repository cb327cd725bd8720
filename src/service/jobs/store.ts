import { randomUUID } from "node:crypto";
import { mkdir, readdir, rename, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { mean } from "../../base/stats.ts";
import { type DataFolder, publish, readJson, unlessMissing } from "./data-folder.ts";
import { JobFile } from "./job-file.ts";
import { stemsOf } from "./names.ts";
import { hasEnded, type JobRecord, type JobState, jobRecordSchema } from "./schema.ts";

/** A file that has been received into the data folder's scratch space. */
export interface Upload {
  name: string;
  path: string;
}

/** The jobs in a data folder. It is the whole truth about them: a queue that is lost can be filled again from here. */
export class JobStore {
  constructor(
    readonly data: DataFolder,
    readonly retentionMs: number,
  ) {}

  async create(settings: Pick<JobRecord, "owner" | "kind" | "cleaned">, uploads: Upload[]): Promise<JobRecord> {
    const stems = stemsOf(uploads.map(({ name }) => name));
    const files = uploads.map(({ name }, index) => ({ name, stem: stems[index] }));
    const job: JobRecord = { version: 1, id: randomUUID(), ...settings, createdAt: new Date().toISOString(), files };
    await this.data.withScratch(async (folder) => {
      for (const part of ["new-inputs", "results"]) await mkdir(join(folder, part));
      for (const [index, { path }] of uploads.entries()) await rename(path, join(folder, "new-inputs", String(index)));
      await publish(join(folder, "new-inputs"), join(folder, "inputs"));
      await writeFile(join(folder, "job.json"), JSON.stringify(job), { flush: true });
      await publish(folder, this.#folderOf(job.id));
    });
    return job;
  }

  ids(): Promise<string[]> {
    return readdir(this.data.jobs);
  }

  async find(id: string): Promise<JobRecord | undefined> {
    if (!jobRecordSchema.shape.id.safeParse(id).success) return undefined;
    return jobRecordSchema.optional().parse(await readJson(join(this.#folderOf(id), "job.json")));
  }

  filesOf(job: JobRecord): JobFile[] {
    return job.files.map((_, index) => new JobFile(this.data, job, index));
  }

  /** The file that a queue's ticket stands for, unless its job has been removed. */
  async fileFor(ticket: string): Promise<JobFile | undefined> {
    const [id, index] = ticket.split(".");
    const job = await this.find(id);
    return job && new JobFile(this.data, job, Number(index));
  }

  async stateOf(job: JobRecord): Promise<JobState> {
    const files = await Promise.all(this.filesOf(job).map((file) => file.state()));
    const all = (status: string) => files.every((file) => file.status === status);
    const status = all("queued") ? "queued" : all("failed") ? "failed" : files.every(hasEnded) ? "done" : "running";
    const { id, kind, createdAt } = job;
    const progress = Math.floor(100 * mean(files.map((file) => file.progress))) / 100;
    // Each result that arrives touches the folder, so its time is when the job ended.
    const results = hasEnded({ status }) ? await unlessMissing(stat(join(this.#folderOf(id), "results"))) : undefined;
    const expiresAt = results && new Date(results.mtimeMs + this.retentionMs).toISOString();
    return { id, kind, status, progress, createdAt, expiresAt, files };
  }

  remove(id: string): Promise<void> {
    return this.data.discard(this.#folderOf(id));
  }

  #folderOf(id: string): string {
    return join(this.data.jobs, id);
  }
}

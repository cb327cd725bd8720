import { randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { mean } from "../../base/stats.ts";
import { naturalOrder } from "../../base/unique-names.ts";
import { Damaged, type DataFolder, publish, readJson, unlessMissing } from "./data-folder.ts";
import { JobFile } from "./job-file.ts";
import { stemsOf } from "./names.ts";
import { hasEnded, type JobOrder, type JobRecord, type JobState, jobRecordSchema } from "./schema.ts";
import { parseTicket } from "./ticket.ts";

const KEPT_FILE = "kept";

const isJobId = (name: string): boolean => jobRecordSchema.shape.id.safeParse(name).success;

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

  async create({ join: isJoined, ...order }: JobOrder, given: Upload[]): Promise<JobRecord> {
    const uploads = isJoined ? given.toSorted((a, b) => naturalOrder(a.name, b.name)) : given;
    const settings = { ...order, ...(isJoined && { joined: uploads.length }) };
    const stems = stemsOf(uploads.map(({ name }) => name));
    const files = uploads.map(({ name }, index) => ({ name, stem: stems[index] })).slice(0, isJoined ? 1 : undefined);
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

  async ids(): Promise<string[]> {
    return ((await unlessMissing(readdir(this.data.jobs))) ?? []).filter(isJobId);
  }

  async jobsOf(owner: string): Promise<JobRecord[]> {
    const jobs: JobRecord[] = [];
    for (const id of await this.ids()) {
      const job = await this.findWhole(id);
      if (job?.owner === owner) jobs.push(job);
    }
    return jobs;
  }

  /** Throws `Damaged` if the job is there but its record cannot be read. */
  async find(id: string): Promise<JobRecord | undefined> {
    return isJobId(id) ? readJson(join(this.#folderOf(id), "job.json"), jobRecordSchema) : undefined;
  }

  /** The same, with a damaged job counted as none. */
  findWhole(id: string): Promise<JobRecord | undefined> {
    return this.find(id).catch((error) => {
      if (!(error instanceof Damaged)) throw error;
      return undefined;
    });
  }

  /** Whether a damaged job may be this owner's, by what is left of its record. If nothing is, to know its id must do. */
  async mayBelongTo(id: string, owner: string): Promise<boolean> {
    const text = await unlessMissing(readFile(join(this.#folderOf(id), "job.json"), "utf8"));
    return owner.startsWith(/"owner":\s*"(\w*)/.exec(text ?? "")?.[1] ?? "");
  }

  /** Whether a job's folder has lain untouched for the retention time. */
  async isStale(id: string): Promise<boolean> {
    const status = await unlessMissing(stat(this.#folderOf(id)));
    return status !== undefined && status.mtimeMs + this.retentionMs <= Date.now();
  }

  filesOf(job: JobRecord): JobFile[] {
    return job.files.map((_, index) => new JobFile(this.data, job, index));
  }

  /** The file that a queue's ticket stands for, unless its job has been removed or is damaged. */
  async fileFor(ticket: string): Promise<JobFile | undefined> {
    const { job: id, index } = parseTicket(ticket);
    const job = await this.findWhole(id);
    return job?.files[index] && new JobFile(this.data, job, index);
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
    const isKept = await unlessMissing(stat(join(this.#folderOf(id), KEPT_FILE)));
    return { id, kind, status, progress, createdAt, ...(isKept ? { kept: true } : { expiresAt }), files };
  }

  /** A kept job never expires. One that is let go has its whole time again. */
  async keep({ id }: JobRecord, isKept: boolean): Promise<void> {
    const path = join(this.#folderOf(id), KEPT_FILE);
    if (isKept) return writeFile(path, "", { flush: true });
    if (!(await unlessMissing(stat(path)))) return;
    await utimes(join(this.#folderOf(id), "results"), new Date(), new Date());
    await rm(path, { force: true });
  }

  remove(id: string): Promise<void> {
    return this.data.discard(this.#folderOf(id));
  }

  #folderOf(id: string): string {
    return join(this.data.jobs, id);
  }
}

import { readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { type FileContents, writeFiles } from "../../base/write-files.ts";
import { type DataFolder, publish, readJson, unlessMissing } from "./data-folder.ts";
import { asFileError, type FileError, type FileState, fileErrorSchema, type JobRecord } from "./schema.ts";
import { ticketFor } from "./ticket.ts";

/** Among an exam's results. */
export const GRAPH_FILE = "graph.jsonl.gz";

/** How far the work on a file has come, and how often it has been started since it last got further. */
const effortSchema = z.object({ done: z.number(), starts: z.number() });
export type Effort = z.infer<typeof effortSchema>;

/** One file of a job, and the unit of work: its input, the work in progress, and its one result. */
export class JobFile {
  /** What the queue knows it by. */
  readonly ticket: string;
  readonly name: string;
  readonly stem: string;
  /** Several, if its pages were uploaded one by one. */
  readonly inputPaths: string[];
  readonly workFolder: string;
  readonly resultFolder: string;

  constructor(
    private readonly data: DataFolder,
    readonly job: JobRecord,
    index: number,
  ) {
    const inJob = (part: string, at = index) => join(data.jobs, job.id, part, String(at));
    this.ticket = ticketFor({ job: job.id, owner: job.owner }, index);
    ({ name: this.name, stem: this.stem } = job.files[index]);
    this.inputPaths = Array.from({ length: job.joined ?? 1 }, (_, at) => inJob("inputs", index + at));
    this.workFolder = inJob("work");
    this.resultFolder = inJob("results");
  }

  async state(): Promise<FileState> {
    const { name } = this;
    // Read first: the work is cleared away only after the result has appeared.
    const effort = await this.effort();
    if (!(await unlessMissing(stat(this.resultFolder)))) {
      return { name, status: effort ? "running" : "queued", progress: Math.floor(100 * (effort?.done ?? 0)) / 100 };
    }
    const error = await readJson(join(this.resultFolder, "error.json"), fileErrorSchema).catch(asFileError);
    return { name, status: error ? "failed" : "done", progress: 1, error };
  }

  /** Only a hint, so a note that was cut short counts as none. */
  effort(): Promise<Effort | undefined> {
    return readJson(join(this.workFolder, "effort.json"), effortSchema).catch(() => undefined);
  }

  async noteEffort(effort: Effort): Promise<void> {
    await writeFiles(this.workFolder, [["effort.json", JSON.stringify(effort)]]);
  }

  /** Stores the result. If two workers finish the same file, the first one's stands. */
  async finish(files: FileContents): Promise<void> {
    await this.data.withScratch(async (folder) => {
      for (const [name, content] of files) await writeFile(join(folder, name), content, { flush: true });
      await publish(folder, this.resultFolder).catch(async (error) => {
        if (!(await unlessMissing(stat(this.resultFolder)))) throw error;
      });
    });
    await rm(this.workFolder, { recursive: true, force: true, maxRetries: 3 });
  }

  fail(error: FileError): Promise<void> {
    return this.finish([["error.json", JSON.stringify(error)]]);
  }

  /** The names of the result's files. */
  parts(): Promise<string[]> {
    return readdir(this.resultFolder);
  }

  read(part: string): Promise<Buffer> {
    return readFile(join(this.resultFolder, part));
  }
}
